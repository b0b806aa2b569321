/** How callers are known. The profile `header` is here, and `trust-fabric` is the service security/. */
import type { MockContext } from '../../host/definition.js';
import { basicAuthorization, type Account } from './accounts.js';
import { BasicAuthentication, type Authentication, type Credentials } from './authentication.js';
import { Entitlement } from './entitlement.js';
import { Refusals } from './refusals.js';
import type { Requests } from './request.js';
import type { Endpoints } from './routes.js';

export interface Security {
  authentication: Authentication;
  entitlement: Entitlement;
  refusals: Refusals;
  endpoints: Endpoints;
  suites: readonly string[];
  /** The settings with which a suite calls as this account. */
  identityOf(account: Account): object;
  /** The settings of a system that is not a member, where there is more to that than a wrong password. */
  stranger?: object;
  /** Called with the service root once it is known. Returns more `options` for each target. */
  announce?(root: string): object;
  endSessions?(): void;
  /** Called each time that the faults and dialects have been switched. */
  prepare?(): void;
}

export function headerSecurity(context: MockContext, requests: Requests, credentials: Credentials): Security {
  return {
    authentication: context.parts.add(new BasicAuthentication(context, credentials)),
    entitlement: context.parts.add(new Entitlement(requests)),
    refusals: context.parts.add(new Refusals()),
    endpoints: {},
    suites: ['mise-publish', 'mise-search'],
    identityOf: (account) => ({ headers: { Authorization: basicAuthorization(account) }, entityId: account.entityId }),
  };
}
