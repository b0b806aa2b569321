/** The profile `trust-fabric`: mutual TLS and SAML login. */
import { InputError } from '../../../formats/errors.js';
import type { MockContext } from '../../host/definition.js';
import type { Requests } from '../core/request.js';
import type { Security } from '../core/security.js';
import { AssertionRules } from './reference/assertion-rules.js';
import { Assertions } from './reference/assertions.js';
import { Clearances } from './reference/clearance.js';
import { ErrorDocuments } from './reference/errors.js';
import { FABRIC_FILE, Federation } from './reference/federation.js';
import { Logins } from './reference/logins.js';
import { enrol, type Member } from './reference/members.js';
import { CertificateAuthentication, Sessions } from './reference/sessions.js';
import { Systems } from './reference/systems.js';

function identityOf({ account, keys }: Member): object {
  return { entityId: account.entityId, tls: { cert: keys.certFile, key: keys.keyFile } };
}

export async function trustFabricSecurity(context: MockContext, requests: Requests): Promise<Security> {
  if (!context.certificates) {
    const advice = 'Serve it over HTTPS (without --http or msw), or use the profile header.';
    throw new InputError(`The profile ${context.profile} knows callers by their TLS certificates. ${advice}`);
  }
  const members = await enrol(context.certificates);
  const federation = new Federation(context, members);
  const logins = new Logins(context.limits.sessions);
  const { parts, clock } = context;
  const systems = parts.add(new Systems(federation));
  const rules = parts.add(new AssertionRules(clock));
  const assertions = parts.add(new Assertions(systems, rules));
  const sessions = parts.add(new Sessions(clock, assertions, rules, logins));
  return {
    authentication: parts.add(new CertificateAuthentication(systems, sessions)),
    entitlement: parts.add(new Clearances(requests)),
    refusals: parts.add(new ErrorDocuments()),
    endpoints: {
      login: { method: 'POST', paths: ['/login'], handle: (call, caller) => sessions.login(call, caller) },
      logout: { method: 'GET', paths: ['/logout'], handle: (call, caller) => sessions.logout(call, caller) },
      trustFabric: {
        method: 'GET',
        // The second is where the implementation guide puts it.
        paths: [`/${FABRIC_FILE}`, '/miseresources/TrustFabric.xml'],
        public: (call) => systems.trustFabric(call),
      },
    },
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
    prepare: () => systems.forgetFabricDocument(),
  };
}
