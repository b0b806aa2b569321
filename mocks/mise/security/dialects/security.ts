/** Other lawful readings of the security and attribute specifications. */
import type { Assertion } from '../../../../formats/saml/assertion.js';
import { MINUTE } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import { problem, status } from '../../../host/responses.js';
import { despite, onReply, refusesWith, withHeader } from '../../core/alterations.js';
import { sessionCookieOf } from '../../core/authentication.js';
import { refuseUnless, type Refusal } from '../../core/refusal.js';
import { dialect, inFabric, withAttribute, type Alter } from '../alterations.js';
import { USER_ATTRIBUTES } from '../reference/attributes.js';
import { signsFor } from '../reference/fabric.js';

const SKEW = 5 * MINUTE;
const choosing = (choice: string, ...dialects: Variant[]): Variant[] => dialects.map((each) => ({ ...each, choice }));

const securityErrorsAre =
  (reply: (refusal: Refusal) => Response): Alter =>
  (reference, live) => ({
    refuse: (refusal, call) =>
      live.errorCodeOf(refusal.reason) === undefined ? reference.refuse(refusal, call) : reply(refusal),
  });

const cutsOffStrangers: Alter = (reference, live) => ({
  serve(request, connection) {
    const { client, drop } = connection;
    const isMember = client?.trusted && live.systemWith(client.certificate);
    if (!drop || isMember || /fabric\.xml$/i.test(request.url)) return reference.serve(request, connection);
    drop();
    return problem(403, 'The connection was dropped.');
  },
});

/** The same conditions, wider at both ends. */
function widened<Holder extends Pick<Assertion, 'conditions'>>(holder: Holder): Holder {
  const { conditions } = holder;
  if (!conditions) return holder;
  const { notBefore, notOnOrAfter } = conditions;
  const times = { notBefore: notBefore && notBefore - SKEW, notOnOrAfter: notOnOrAfter && notOnOrAfter + SKEW };
  return { ...holder, conditions: { ...conditions, ...times } };
}

export const securityDialects: Variant[] = [
  ...choosing(
    'error body',
    dialect(
      'security-errors-have-no-body',
      'A refusal is a bare status.',
      securityErrorsAre((refusal) => status(refusal.status)),
    ),
    dialect(
      'security-errors-are-text',
      'A refusal is explained in plain text.',
      securityErrorsAre((refusal) => problem(refusal.status, refusal.message)),
    ),
  ),
  dialect('strangers-are-cut-off', 'A caller outside the fabric loses the connection.', cutsOffStrangers),
  dialect(
    'fabric-names-the-public-host',
    'The fabric gives the login service under another name for the same server.',
    inFabric('MISELoginService', (login) =>
      withAttribute(login, 'Location', login.attribute('Location')?.replace(/\/\/[^/]+/, '//mise.example')),
    ),
  ),
  dialect('clocks-may-differ', "An assertion's times are given five minutes either way.", (reference) => ({
    checkNotBefore: (assertion) => reference.checkNotBefore(widened(assertion)),
    checkNotOnOrAfter: (assertion) => reference.checkNotOnOrAfter(widened(assertion)),
    isOutsideAssertion: (login) => reference.isOutsideAssertion(widened(login)),
  })),
  dialect('verifier-is-minimal', 'Only RSA-SHA256 is verified, with no list of inclusive prefixes.', (reference) => ({
    verifiedRoot(body, signer) {
      const text = Buffer.from(body).toString();
      const isPlain = text.includes('#rsa-sha256') && !text.includes('InclusiveNamespaces');
      refuseUnless(isPlain, 'bad-signature', 'The signature uses an option that this server lacks.');
      return reference.verifiedRoot(body, signer);
    },
  })),
  dialect('values-must-declare-xsi', 'Each AttributeValue must itself declare the xsi prefix.', (reference) => ({
    acceptAssertion(body, sender) {
      const assertion = reference.acceptAssertion(body, sender);
      const tags =
        Buffer.from(body)
          .toString()
          .match(/<(\w+:)?AttributeValue\b[^>]*>/g) ?? [];
      refuseUnless(
        tags.every((tag) => tag.includes('xmlns:xsi=')),
        'bad-assertion',
        'A value lacks xmlns:xsi.',
      );
      return assertion;
    },
  })),
  dialect('only-consumers-keys-sign', "A provider's certificate is unknown as a signer: 202.", (_, live) => ({
    checkSignerKnown(signer) {
      const known = live.entities().some((entity) => signsFor(entity, signer, 'consumer'));
      refuseUnless(known, 'signer-not-in-fabric', 'No consumer has the certificate in the signature.');
    },
  })),
  dialect('role-is-judged-before-cookie', "A provider with a consumer's cookie gets 213.", (reference, live) => ({
    checkCookieOwner(login, system) {
      live.checkConsumer(system);
      reference.checkCookieOwner(login, system);
    },
  })),
  dialect('assertions-are-used-once', 'An assertion whose ID has been seen is refused.', (reference) => {
    const seen = new Set<string>();
    return {
      acceptAssertion(body, sender) {
        const assertion = reference.acceptAssertion(body, sender);
        refuseUnless(!seen.has(assertion.id), 'bad-assertion', 'This assertion has been used.');
        seen.add(assertion.id);
        return assertion;
      },
    };
  }),
  dialect(
    'unlisted-defects-are-500',
    'A defect with no code of its own gets 500.',
    refusesWith('login', ['bad-assertion'], 500),
  ),
  dialect('signer-is-held-against-issuer', 'Another Issuer gets 203, since the certificate is not its own.', () => ({
    checkIssuer: ({ issuer }, { entityId }) =>
      refuseUnless(issuer === entityId, 'signer-is-another-system', "The certificate is not the Issuer's."),
  })),
  dialect(
    'citizenship-must-be-the-systems',
    'A system may assert only citizens of its own country.',
    (reference, live) => ({
      checkAttributes(assertion, sender) {
        const isOwn = live.userOf(assertion).nations.every((nation) => nation === sender.nation);
        refuseUnless(
          isOwn,
          'attribute-not-allowed',
          `The trust fabric gives this system the country ${sender.nation}.`,
        );
        reference.checkAttributes(assertion, sender);
      },
    }),
  ),
  dialect('lei-implies-ppi', 'Whoever holds LEI may see PPI records.', (reference) => ({
    holdsIndicators: ({ indicators, nations }, policy) =>
      reference.holdsIndicators(
        { indicators: indicators.includes('LEI') ? [...indicators, 'PPI'] : indicators, nations },
        policy,
      ),
  })),
  dialect('users-hold-coi-by-default', 'A user holds COI unless the assertion says otherwise.', (reference) => ({
    userOf: (assertion) =>
      reference.userOf({
        ...assertion,
        attributeStatements: [{ [USER_ATTRIBUTES.indicators.COI]: ['True'], ...assertion.attributeStatements[0] }],
      }),
  })),
  dialect(
    'stolen-cookie-ends-the-session',
    'A session ends when another system presents its cookie.',
    (reference, live) => ({
      checkCookieOwner: (login, system) =>
        despite(
          'cookie-of-another-system',
          () => reference.checkCookieOwner(login, system),
          (refusal) => {
            live.endLogin(login);
            throw refusal;
          },
        ),
    }),
  ),
  dialect('unknown-cookie-is-103', 'A key that names no session is reported as not associated.', (reference, live) => ({
    loginOf(call, system) {
      const isUnknown = live.needsLogin(call) && sessionCookieOf(call) && !live.findLogin(call);
      refuseUnless(!isUnknown, 'cookie-of-another-system', 'This system has no such session.');
      return reference.loginOf(call, system);
    },
  })),
  dialect('logout-needs-a-session', 'A logout with no live session gets 104.', (reference) => ({
    needsLogin: (call) => call.operation === 'logout' || reference.needsLogin(call),
  })),
  dialect('logout-clears-the-cookie', 'A logout also tells the client to drop the cookie.', (reference, live) =>
    withHeader('logout', 'Set-Cookie', () => `${live.loginCookie('')}; Max-Age=0`)(reference, live),
  ),
  dialect(
    'gateway-adds-a-cookie',
    "A login sets a load balancer's cookie before the session's.",
    onReply('login', (reply) => {
      const session = reply.headers.get('set-cookie') ?? '';
      reply.headers.set('Set-Cookie', 'route=node-1; Path=/');
      reply.headers.append('Set-Cookie', session);
      return reply;
    }),
  ),
];
