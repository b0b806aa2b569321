/** The profile `trust-fabric`: mutual TLS and SAML login, laid over the reference parts. */
import { InputError } from '../../../formats/errors.js';
import type { MockContext } from '../../host/definition.js';
import type { Route } from '../core/routes.js';
import type { Security } from '../targets.js';
import { assertionRules, type AssertionRules } from './reference/assertion-rules.js';
import { assertions, type AssertionParts } from './reference/assertions.js';
import { clearance, type ClearanceParts } from './reference/clearance.js';
import { connection, type ConnectionParts } from './reference/connection.js';
import { errors, type ErrorParts } from './reference/errors.js';
import { FABRIC_FILE, Federation } from './reference/federation.js';
import { Logins } from './reference/logins.js';
import { enrol, type Member } from './reference/members.js';
import { sessions, type SessionParts } from './reference/sessions.js';

/** Present in this profile only. */
export interface SecurityParts
  extends ConnectionParts, SessionParts, AssertionParts, AssertionRules, ClearanceParts, ErrorParts {}

const ROUTES: readonly Route[] = [
  ['POST', '/login', 'login'],
  ['GET', '/logout', 'logout'],
  ['GET', `/${FABRIC_FILE}`, 'trustFabric'],
  ['GET', '/miseresources/TrustFabric.xml', 'trustFabric'], // Where the implementation guide puts it.
];

function identityOf({ account, keys }: Member): object {
  return { entityId: account.entityId, tls: { cert: keys.certFile, key: keys.keyFile } };
}

export async function trustFabricSecurity(context: MockContext): Promise<Security> {
  if (!context.certificates) {
    const advice = 'Serve it over HTTPS (without --http or msw), or use the profile header.';
    throw new InputError(`The profile ${context.profile} knows callers by their TLS certificates. ${advice}`);
  }
  const members = await enrol(context.certificates);
  const federation = new Federation(context, members);
  const logins = new Logins(context.limits.sessions);
  return {
    parts: (common, live) => ({
      routes: () => [...common.routes(), ...ROUTES],
      ...connection(federation, live),
      ...sessions(logins, live),
      ...assertions(live),
      ...assertionRules(live),
      ...clearance(live),
      ...errors(common, live),
    }),
    suites: ['mise-publish', 'mise-search', 'mise-security'],
    identityOf(account) {
      const member = members.systems.find((each) => each.account === account);
      return member ? identityOf(member) : {};
    },
    stranger: identityOf(members.stranger),
    announce(root) {
      federation.issue(root);
      return { trustFabric: `${root}/${FABRIC_FILE}`, fabricSigner: members.management.certFile };
    },
    endSessions: () => logins.clear(),
  };
}
