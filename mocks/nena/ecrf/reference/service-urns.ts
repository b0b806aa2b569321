/** The URNs with a special meaning in routing. The suite has its own list, so that a mistake in either shows. */

/** What an emergency call asks for (RFC 5031). */
export const SOS = 'urn:service:sos';
/** What it asks for inside an ESInet. */
export const EMERGENCY_SOS = 'urn:emergency:service:sos';
/** A boundary with this as its Service URI has no responder. */
export const NO_RESPONDER = 'urn:emergency:servicenotimplemented';
