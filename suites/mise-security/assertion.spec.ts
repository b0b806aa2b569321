import type { LawfulAssertion } from '../../fixtures/mise/assertions.js';
import { MISE_AUDIENCE } from '../../formats/mise/attributes.js';
import type { Assertion, Conditions } from '../../formats/saml/assertion.js';
import { HOUR } from '../../formats/time.js';
import { untested } from '../harness/index.js';
import { UNKNOWN_PROVIDER } from '../common/mise/drafts.js';
import { federationOf } from '../common/mise/federation.js';
import { BEYOND_SKEW, expectLoginRefused, lawfulAssertion } from './logins.js';
import type { ErrorCode } from './refusals.js';
import type { Key } from './requirements.js';
import { check } from './suite.js';
import { citizen } from './systems.js';

type Spoil = (lawful: LawfulAssertion, now: number) => Partial<Assertion>;

const conditions =
  (change: (now: number) => Partial<Conditions>): Spoil =>
  (lawful, now) => ({ conditions: { ...lawful.conditions, ...change(now) } });
const audiences = (...audienceRestrictions: string[][]): Spoil => conditions(() => ({ audienceRestrictions }));

/** With no codes, the table has none for the defect, and any refusal will do. */
function checkRefused(name: string, requirement: Key, codes: ErrorCode[], spoil: Spoil): void {
  check(name, [requirement], async (fixtures) => {
    const lawful = await lawfulAssertion(fixtures);

    const response = await fixtures.systems.main.login({ ...lawful, ...spoil(lawful, fixtures.context.now()) });

    await expectLoginRefused(fixtures, response, codes);
  });
}

// The signing certificate is then not the issuer's either, which a server may notice first.
checkRefused('assertion-from-unknown-issuer', 'login.204-issuer', [204, 203], () => ({ issuer: UNKNOWN_PROVIDER }));
checkRefused('assertion-with-subject', 'login.205-subject', [205], () => ({ subject: 'plumbline-test-user' }));
checkRefused('assertion-with-authn-statement', 'login.206-authn-statement', [206], () => ({ authnStatement: true }));
checkRefused('assertion-without-conditions', 'login.207-conditions', [207], () => ({ conditions: undefined }));
checkRefused(
  'assertion-not-yet-valid',
  'login.208-too-early',
  [208],
  conditions((now) => ({ notBefore: now + BEYOND_SKEW })),
);
checkRefused(
  'assertion-expired',
  'login.209-too-late',
  [209],
  conditions((now) => ({ notBefore: now - HOUR, notOnOrAfter: now - BEYOND_SKEW })),
);
checkRefused('assertion-without-restriction', 'login.210-one-restriction', [210, 211], audiences());
checkRefused(
  'assertion-with-two-restrictions',
  'login.210-one-restriction',
  [210],
  audiences([MISE_AUDIENCE], [MISE_AUDIENCE]),
);
checkRefused('assertion-for-another-audience', 'login.211-audience', [211], audiences(['urn:example:elsewhere']));
checkRefused('assertion-for-a-similar-audience', 'login.211-audience', [211], audiences([`${MISE_AUDIENCE}ies`]));
checkRefused(
  'assertion-without-start',
  'assertion.has-start',
  [],
  conditions(() => ({ notBefore: undefined })),
);
checkRefused(
  'assertion-without-end',
  'assertion.time-limits',
  [],
  conditions(() => ({ notOnOrAfter: undefined })),
);
checkRefused('assertion-of-another-version', 'assertion.version', [], () => ({ version: '1.1' }));
checkRefused('assertion-with-authz-decision', 'assertion.no-authz-decision', [], () => ({
  authzDecisionStatement: true,
}));
checkRefused('assertion-without-statement', 'assertion.one-statement', [], () => ({ attributeStatements: [] }));
checkRefused('assertion-with-two-statements', 'assertion.one-statement', [], ({ attributeStatements }) => ({
  attributeStatements: [...attributeStatements, ...attributeStatements],
}));
checkRefused('assertion-with-encrypted-attribute', 'assertion.no-encrypted-attribute', [], () => ({
  encryptedAttribute: true,
}));

check('assertion-in-another-members-name', ['login.204-issuer'], async (fixtures) => {
  const { systems, context } = fixtures;
  const lawful = await lawfulAssertion(fixtures);
  const listed = (await federationOf(context)).fabric?.entities.find(
    ({ entityId, roles }) => entityId !== lawful.issuer && roles.some(({ kind }) => kind === 'consumer'),
  );
  const issuer = listed?.entityId ?? (await systems.other().assertion(citizen('USA'))).issuer;

  const response = await systems.main.login({ ...lawful, issuer });

  await expectLoginRefused(fixtures, response, [204, 203, ...(listed ? [] : systems.forOthersRole(213))]);
});

check('assertion-beyond-the-system', ['login.212-attribute'], async (fixtures) => {
  const { systems } = fixtures;
  const system = systems.has('unprivileged') ? systems.account('unprivileged') : systems.main;
  const { indicators, nations } = await system.holds();
  // A server for which LEI implies PPI may let a system that holds LEI assert either.
  const lacking = indicators.includes('LEI') ? [] : ['LEI', 'PPI'].filter((each) => !indicators.includes(each));
  if (lacking.length === 0) untested('needs a consumer that holds only COI: set accounts.unprivileged');
  await system.session(await system.assertion());

  for (const indicator of lacking) {
    const response = await system.login(await system.assertion(citizen(nations[0] ?? 'USA', indicator)));
    await expectLoginRefused(fixtures, response, [212], system);
  }
});

check('provider-cannot-log-in', ['login.213-not-consumer'], async (fixtures) => {
  const provider = fixtures.systems.account('publishOnly');
  await lawfulAssertion(fixtures);

  const response = await provider.login(await provider.assertion(citizen('USA')));

  await expectLoginRefused(fixtures, response, [213], provider);
});
