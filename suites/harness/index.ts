/** What a suite is written with. */
export { askInCleartext } from './cleartext.js';
export type { Recorded } from './cleanup.js';
export { advanceClock, CLOCK, measureSkew } from './clock.js';
export type { Context } from './context.js';
export { hasCredentials, withForgedCertificate, withoutCredentials, withWrongCredentials } from './credentials.js';
export type { Effect } from './effects.js';
export { defineRemover } from './removers.js';
export type { Delivery, Endpoint, EndpointOptions } from './endpoint.js';
export { expect, show, statusMatches, type StatusPattern } from './expect.js';
export { adoptSkew, credentialsRefused, firstContact } from './probe.js';
export { inferred, may, must, section, should } from './requirement.js';
export type { Findings } from './session.js';
export {
  anyOf,
  Blocked,
  fail,
  ifPossible,
  notApplicable,
  quietly,
  setUp,
  Untested,
  untested,
  Violation,
  violationOf,
} from './signals.js';
export { defineSuite, type DeclareCheck } from './suite.js';
export type { Identity } from './target.js';
export { SHARE_ONCE_TRIPPED } from './transport/breaker.js';
export { jsonExcess } from './transport/density.js';
export type { Client, HttpRequest, Query } from './transport/client.js';
export { NoResponse } from './transport/failure.js';
export { Reply } from './transport/reply.js';
export type { Sent } from './transport/sent.js';
export { route, type Route } from './twins.js';
export type { Received } from './transport/sip/agent.js';
export { openSubscription, SIP_SUBSCRIPTIONS } from './transport/sip/recorded.js';
export type { Notification, Subscription } from './transport/sip/subscription.js';
