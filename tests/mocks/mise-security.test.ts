import { X509Certificate } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { signedAssertion } from '../../fixtures/mise/assertions.js';
import { forgeryOf } from '../../fixtures/pki.js';
import { readClearance } from '../../formats/mise/attributes.js';
import { readTrustFabric } from '../../formats/mise/trust-fabric.js';
import { signedRoot } from '../../formats/saml/signature.js';
import { HOUR, MINUTE } from '../../formats/time.js';
import { startMock } from '../../runner/mock.js';
import { signsFor } from '../../mocks/mise/security/reference/fabric.js';
import { readJson, readText, tempFile, tempFolder } from '../support/folders.js';
import { runningMock } from '../support/running-mock.js';
import { openFabric, systemAt } from './mise-security-support.js';
import { batchOf } from './mise-support.js';

const SEARCH = 'search/pos?VesselName=Atlantic%20Light';
const NO_LOGIN = { status: 403, code: 104 };

describe('the trust fabric', () => {
  it('is signed, open to anyone, and lists the server and each member with an RSA key', async () => {
    const { mock, target, main, as } = await openFabric({ basePath: '/services' });
    const { folder } = mock.instance.context;
    const { body } = await systemAt(mock).get('trust-fabric.xml');
    expect(target.options.trustFabric).toBe(`${mock.url}/trust-fabric.xml`);
    expect(body).toBe(readText(folder, 'trust-fabric.xml'));
    expect((await systemAt(mock).get('miseresources/TrustFabric.xml')).body).toBe(body);

    const { entities } = readTrustFabric(signedRoot(body, new X509Certificate(readText(target.options.fabricSigner))));
    const entry = ({ entityId }) => entities.find((each) => each.entityId === entityId);
    expect(entities[0].roles[0].services).toMatchObject({ login: `${mock.url}/login`, logout: `${mock.url}/logout` });
    expect(signsFor(entities[0], new X509Certificate(readText(folder, 'server.pem')), 'infrastructure')).toBe(true);
    expect(signsFor(entry(main), new X509Certificate(main.keys.cert), 'consumer')).toBe(true);
    expect(entry(as('publishOnly')).roles.map(({ kind }) => kind)).toEqual(['provider']);
    expect(readClearance('entity', entry(as('foreign')).attributes)).toEqual({
      indicators: ['PPI', 'COI'],
      nations: ['CAN'],
    });
    expect(entry(as('stranger'))).toBeUndefined();
    const keys = entities.flatMap(({ roles }) => roles.flatMap(({ certificates }) => certificates));
    expect(new Set(keys.map(({ publicKey }) => publicKey.asymmetricKeyDetails.modulusLength))).toEqual(new Set([2048]));
  });

  it('admits members by their certificate alone, and nobody else', async () => {
    const { mock, main, as } = await openFabric();
    const forged = await forgeryOf(main.keys.cert);
    const impostor = systemAt(mock, { tls: { cert: tempFile('c', forged.cert), key: tempFile('k', forged.key) } });
    const publish = (system) => system.send('PUT', 'publish/pos/', batchOf({ id: 'a' }));
    expect(await publish(as('publishOnly'))).toMatchObject({ status: 201, cookie: undefined });
    expect(await publish(systemAt(mock))).toMatchObject({ status: 403, code: 100 });
    expect(await publish(as('stranger'))).toMatchObject({ status: 403, code: 102 });
    expect(await publish(impostor)).toMatchObject({ status: 403, code: 102 });
    expect(await publish(as('foreign'))).toMatchObject({ status: 403, code: undefined });
  });

  it('refuses to start without TLS', async () => {
    await expect(startMock('mise', { profile: 'trust-fabric', http: true })).rejects.toThrow(/--http/);
  });

  it('keeps its certificates between starts, and takes over a folder of the profile header', async () => {
    const data = tempFolder();
    await (await startMock('mise', { data })).close();
    const first = await openFabric({ data });
    await first.mock.close();
    const { main } = await openFabric({ data });
    expect(main.keys).toEqual(first.main.keys);
    expect(new X509Certificate(readText(data, 'server.pem')).publicKey.asymmetricKeyType).toBe('rsa');
    expect((await main.present({})).status).toBe(200);
  });

  it('is absent from the profile header', async () => {
    const mock = await runningMock('mise');
    expect(Object.keys(readJson(mock.configFile).targets)).not.toContain('mise-security');
    expect((await systemAt(mock).post('<a/>')).status).toBe(404);
    expect((await systemAt(mock).get('trust-fabric.xml')).status).toBe(404);
  });
});

describe('login', () => {
  it('gives each defect of an assertion its status and code, and no cookie', async () => {
    const { main, as } = await openFabric();
    const { conditions, attributeStatements } = main.assertion();
    const under = (changes) => ({ conditions: { ...conditions, ...changes } });
    const cases = [
      [204, { issuer: as('second').entityId }],
      [204, { issuer: undefined }],
      [205, { subject: '' }],
      [206, { authnStatement: true }],
      [207, { conditions: undefined }],
      [208, under({ notBefore: Date.now() + HOUR / 2 })],
      [208, under({ notBefore: undefined })],
      [209, under({ notOnOrAfter: Date.now() - MINUTE })],
      [209, under({ notOnOrAfter: undefined })],
      [210, under({ audienceRestrictions: [] })],
      [210, under({ audienceRestrictions: [['urn:mise:all'], ['urn:mise:all']] })],
      [211, under({ audienceRestrictions: [['urn:mise:all:not']] })],
      [undefined, { version: '1.1' }],
      [undefined, { authzDecisionStatement: true }],
      [undefined, { encryptedAttribute: true }],
      [undefined, { attributeStatements: [] }],
      [undefined, { attributeStatements: [...attributeStatements, {}] }],
    ] as const;
    for (const [code, changes] of cases) {
      expect(await main.present(changes), JSON.stringify(changes)).toMatchObject({
        status: 400,
        code,
        cookie: undefined,
      });
    }
  });

  it('refuses the wrong signer, the wrong sender and a claim beyond the system', async () => {
    const { main, as } = await openFabric();
    const signedBy = (name: string) => main.post(signedAssertion(main.assertion(), as(name).keys));
    expect(await signedBy('stranger')).toMatchObject({ status: 403, code: 202 });
    expect(await signedBy('second')).toMatchObject({ status: 403, code: 203 });
    expect(await as('publishOnly').present({})).toMatchObject({ status: 403, code: 213 });
    const overreach = await as('foreign').present({});
    expect(overreach).toMatchObject({ status: 403, code: 212 });
    expect(overreach.headers['content-type']).toMatch(/^application\/xml/);
    expect(overreach.body).toContain('mise:1.4:user:LawEnforcementIndicator');
    const modest = [{ 'mise:1.4:user:LawEnforcementIndicator': ['False'] }];
    expect((await as('foreign').present({ attributeStatements: modest })).status).toBe(200);
  });

  it('answers a body that is no assertion with a 400', async () => {
    const { main } = await openFabric();
    const bodies = ['', '{}', '<a/>', '<!DOCTYPE a><a/>', Buffer.of(0xff, 0xfe, 0x3c), `<a>${' '.repeat(70_000)}</a>`];
    for (const body of bodies) expect((await main.post(body)).status).toBe(400);
  });
});

describe('a session', () => {
  it('opens reading to its own system, until logout', async () => {
    const { main, as } = await openFabric();
    for (const path of [SEARCH, 'retrieve/pos?entityid=a&recordid=b', 'positSearch?entityid=a&recordid=b']) {
      expect(await main.get(path)).toMatchObject(NO_LOGIN);
    }
    const [cookie, other] = [await main.login(), await main.login()];
    expect(await as('second').get(SEARCH, cookie)).toMatchObject({ status: 403, code: 103 });
    expect(await as('second').get('logout', cookie)).toMatchObject({ status: 403, code: 103 });
    expect((await main.get(SEARCH, cookie)).status).toBe(200);
    expect(await main.get('logout', cookie)).toMatchObject({ status: 200, body: '' });
    expect(await main.get(SEARCH, cookie)).toMatchObject(NO_LOGIN);
    expect((await main.get(SEARCH, other)).status).toBe(200);
  });

  it('ends after 20 idle minutes, and with its assertion however busy it is', async () => {
    const { main, as, clock } = await openFabric();
    const [busy, idle] = [await main.login(), await main.login()];
    const after = (minutes: number, cookie: string) => {
      clock.move(minutes * MINUTE);
      return main.get(SEARCH, cookie);
    };
    expect((await after(19, busy)).status).toBe(200);
    await as('second').get(SEARCH, idle); // Another system cannot keep it alive.
    expect(await after(1, idle)).toMatchObject(NO_LOGIN);
    expect((await after(18, busy)).status).toBe(200);
    expect((await after(18, busy)).status).toBe(200);
    expect(await after(4, busy)).toMatchObject(NO_LOGIN);
  });

  it('gives way to a newer one of the same system at the limit, and ends at a reset', async () => {
    const { mock, main, as } = await openFabric({ limits: { sessions: 2 } });
    const [theirs, first, second] = [await as('second').login(), await main.login(), await main.login()];
    await main.get(SEARCH, first);
    await main.login();
    expect(await main.get(SEARCH, second)).toMatchObject(NO_LOGIN);
    expect((await main.get(SEARCH, first)).status).toBe(200);
    expect((await as('second').get(SEARCH, theirs)).status).toBe(200);
    await mock.instance.reset();
    expect(await main.get(SEARCH, first)).toMatchObject(NO_LOGIN);
  });
});
