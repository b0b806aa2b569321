/** The names that LoST (RFC 5222) and NENA i3 fix. */
export const LOST = { lost: 'urn:ietf:params:xml:ns:lost1' } as const;
export const LOST_MEDIA_TYPE = 'application/lost+xml';

/** The service that an emergency call asks for (RFC 5031). */
export const SOS = 'urn:service:sos';
/** Its counterpart inside an ESInet. */
export const EMERGENCY_SOS = 'urn:emergency:service:sos';
/** The Service URI of a boundary within which nobody responds. */
export const NO_RESPONDER = 'urn:emergency:servicenotimplemented';
