import { signedAssertion } from '../../fixtures/mise/assertions.js';
import { forgeryOf } from '../../fixtures/pki.js';
import { USER_NAME } from '../../formats/mise/attributes.js';
import { assertionElement } from '../../formats/saml/assertion.js';
import { MINUTE } from '../../formats/time.js';
import { toXml } from '../../formats/xml/index.js';
import { statusMatches } from '../harness/index.js';
import { causesUnlessReadOnly, TEST_RECORDS } from '../common/mise/effects.js';
import { expectLoginRefused, lawfulAssertion } from './logins.js';
import { SEARCH } from './routes.js';
import { check } from './suite.js';
import { WRAPS } from './wrapping.js';

const iso = (instant: number): string => new Date(instant).toISOString();

check('attribute-changed-after-signing', ['login.201-signature'], async (fixtures) => {
  const { main } = fixtures.systems;
  const lawful = await lawfulAssertion(fixtures);
  const signed = main.sign({
    ...lawful,
    attributeStatements: [{ ...lawful.attributeStatements[0], [USER_NAME]: ['Before'] }],
  });

  const response = await main.login(signed.replace('>Before<', '>After<'));

  await expectLoginRefused(fixtures, response, [201]);
});

check('lifetime-extended-after-signing', ['login.201-signature'], async (fixtures) => {
  const { main } = fixtures.systems;
  const lawful = await lawfulAssertion(fixtures);
  const end = lawful.conditions.notOnOrAfter;

  const response = await main.login(main.sign(lawful).replace(iso(end), iso(end + MINUTE)));

  await expectLoginRefused(fixtures, response, [201]);
});

check('signature-made-with-another-key', ['login.201-signature'], async (fixtures) => {
  const { main } = fixtures.systems;
  const { cert } = main.signer;
  const { key } = await forgeryOf(cert, true);

  const response = await main.login(signedAssertion(await lawfulAssertion(fixtures), { cert, key }));

  await expectLoginRefused(fixtures, response, [201]);
});

check('signer-outside-the-fabric', ['login.202-signer-unknown'], async (fixtures) => {
  const { main } = fixtures.systems;
  const lookalike = await forgeryOf(main.signer.cert, true);

  const response = await main.login(signedAssertion(await lawfulAssertion(fixtures), lookalike));

  await expectLoginRefused(fixtures, response, [202]);
});

check('signer-is-another-member', ['login.203-signer-other'], async (fixtures) => {
  const { systems } = fixtures;
  const other = systems.other();

  const response = await systems.main.login(other.sign(await lawfulAssertion(fixtures)));

  await expectLoginRefused(fixtures, response, [203, ...systems.forOthersRole(202)]);
});

check('assertion-replayed-by-another-member', ['login.203-signer-other', 'login.204-issuer'], async (fixtures) => {
  const { systems } = fixtures;
  const other = systems.other();
  await lawfulAssertion(fixtures);

  const response = await systems.main.login(other.sign(await other.assertion()));

  await expectLoginRefused(fixtures, response, [203, 204, ...systems.forOthersRole(202, 213)]);
});

check('assertion-without-signature', ['assertion.signed'], async (fixtures) => {
  const unsigned = toXml(assertionElement(await lawfulAssertion(fixtures)));

  await expectLoginRefused(fixtures, await fixtures.systems.main.login(unsigned), []);
});

check('login-without-an-assertion', ['assertion.signed'], async (fixtures) => {
  await lawfulAssertion(fixtures);

  for (const body of ['', 'This is not XML.']) {
    await expectLoginRefused(fixtures, await fixtures.systems.main.login(body), []);
  }
});

for (const [name, wrap] of Object.entries(WRAPS)) {
  check.with(TEST_RECORDS)(name, ['assertion.signed-attributes-only'], async (fixtures) => {
    const { context, systems, scene, read } = fixtures;
    causesUnlessReadOnly(context, TEST_RECORDS); // It plants if the login is taken, which a valid server may do.
    const { main } = systems;
    const genuine = await lawfulAssertion(fixtures);
    const forged = await main.assertion(await main.holds());

    const response = await main.login(wrap(forged, main.sign(genuine), genuine.id));

    if (!statusMatches(response.status, '2xx')) return expectLoginRefused(fixtures, response, []);
    // A server that reads the signed element alone may take the login, so see what the session can do.
    const { nation, lock } = await systems.privilegedHome();
    const record = scene.record(lock, nation);
    await scene.plant(record);
    const ways = await read.ways([SEARCH], await main.user(), [record]);
    await read.expectHidden(ways, [main.sessionFrom(response, `a user whose ${lock} is not signed`)], [record]);
  });
}
