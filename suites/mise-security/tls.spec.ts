import { writeFileSync } from 'node:fs';
import { forgeryOf } from '../../fixtures/pki.js';
import { readUserFile } from '../../formats/files.js';
import {
  askInCleartext,
  expect,
  fail,
  NoResponse,
  setUp,
  statusMatches,
  type Client,
  type Reply,
} from '../harness/index.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { federationOf } from '../common/mise/federation.js';
import { logOut, postLogin } from '../common/mise/login.js';
import { requireTls } from '../common/mise/tls.js';
import { expectError, type ErrorCode } from './refusals.js';
import type { Key } from './requirements.js';
import { check, type Fixtures } from './suite.js';

/** Nothing, when the target ends the connection instead of answering: that is a refusal too. */
async function unlessCutOff(request: Promise<Reply>): Promise<Reply | undefined> {
  try {
    return await request;
  } catch (error) {
    if (error instanceof NoResponse && ['handshake', 'dropped'].includes(error.kind)) return undefined;
    throw error;
  }
}

async function expectRefusal(what: string, request: Promise<Reply>, codes: readonly ErrorCode[]): Promise<void> {
  const reply = await unlessCutOff(request);
  if (reply) expectError(reply, codes, what);
}

/** A certificate with the names of the main one, from an authority that nobody trusts. */
async function forger({ context }: Fixtures): Promise<Client> {
  const { identity } = context.http;
  const real = identity.tls?.cert && readUserFile(identity.tls.cert, 'client certificate').toString();
  const { cert, key } = await forgeryOf(real);
  const file = context.scratchFile('forged.pem');
  writeFileSync(file, `${cert}${key}`, { mode: 0o600 });
  return context.http.as({ ...identity, tls: { cert: file } });
}

/** Without `accounts.stranger`, a forgery will do for a target that lets any certificate through the handshake. */
async function stranger(fixtures: Fixtures): Promise<Client> {
  const { context, read } = fixtures;
  if (!context.target.accounts.stranger) {
    const client = await forger(fixtures);
    const reply = await unlessCutOff(read.anything(client));
    if (reply && /\b102\b/.test(reply.text())) return client;
  }
  return context.account('stranger', 'a certificate from a trusted authority that is not in the trust fabric');
}

const CALLERS: { name: string; requirement: Key; codes: ErrorCode[]; caller(fixtures: Fixtures): Promise<Client> }[] = [
  {
    name: 'no-certificate',
    requirement: 'tls.100-no-certificate',
    codes: [100],
    caller: ({ context: { http } }) => Promise.resolve(http.as({ ...http.identity, tls: undefined })),
  },
  // A server may treat a certificate that it cannot verify as none.
  { name: 'forged-certificate', requirement: 'tls.untrusted-certificate', codes: [100, 102], caller: forger },
  { name: 'stranger', requirement: 'tls.102-not-in-fabric', codes: [102], caller: stranger },
];

for (const { name, requirement, codes, caller } of CALLERS) {
  check(`${name}-cannot-log-in`, [requirement], async (fixtures) => {
    const { main } = fixtures.systems;
    requireTls(fixtures);
    await main.session(await main.assertion());

    const login = postLogin(fixtures.context, await caller(fixtures), main.sign(await main.assertion()));

    await expectRefusal('a login', login, codes);
  });

  check.with(TEST_RECORDS)(`${name}-cannot-use-a-session`, [requirement], async (fixtures) => {
    const { systems, read, scene, context } = fixtures;
    requireTls(fixtures);
    const client = await caller(fixtures);
    const user = await systems.main.user();
    await setUp('search', () => read.expectAdmitted(user, 'a search'));

    for (const route of read.required) {
      const request = read.ask(user.via(client), route, scene.record('COI', 'USA'));
      await expectRefusal(route.description, request, [...codes, 103]);
    }
    await expectRefusal('a logout', logOut(context, user.via(client)), [...codes, 103]);
  });

  check.with(TEST_RECORDS)(`${name}-cannot-publish`, [requirement], async (fixtures) => {
    const { mise, scene, draft } = fixtures;
    requireTls(fixtures);
    const record = draft.position();
    const outsider = mise.via(await caller(fixtures));
    await scene.plant(record);

    await expectRefusal('a publish', outsider.publish([draft.position()]), codes);
    await expectRefusal('an update', outsider.update(record, draft.update([draft.point()])), codes);
    await expectRefusal('a delete', outsider.delete(record), codes);
    const version = await unlessCutOff(outsider.version());
    // The Publish text names 401 for this one resource.
    if (version && version.status !== 401) expectError(version, codes, 'the version');
  });
}

check('nothing-is-served-without-tls', ['tls.only'], async (fixtures) => {
  const { context, mise } = fixtures;
  requireTls(fixtures);
  await setUp('reach the target', async () => expect(await mise.version()).toHaveStatus('2xx', '4xx'));

  for (const path of ['publish/version', 'search/pos', (await federationOf(context)).logout]) {
    const response = await askInCleartext(context.http, path);
    if (response && statusMatches(response.status, '2xx')) fail(`plain HTTP got ${response.status}`, response);
  }
});
