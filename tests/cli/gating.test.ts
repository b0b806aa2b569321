import { generateKeyPairSync } from 'node:crypto';
import { appendFileSync, cpSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { applyBaseline, readBaseline, unexcused } from '../../runner/baseline.js';
import { readSigningKey, signatureOf, signerOf } from '../../runner/certification/signature.js';
import { verify } from '../../runner/certification/verify.js';
import { diff } from '../../runner/diff.js';
import { cli, cliRun, selecting } from '../support/cli.js';
import { readJson, tempFile, tempFolder } from '../support/folders.js';
import { runningMock } from '../support/running-mock.js';

const BROKEN = 'mise-publish/delete-is-idempotent';
const SOUND = 'mise-publish/delete-answers-204';
const json = (name, value) => tempFile(name, JSON.stringify({ format: 1, ...value }));
const result = (id, status) => ({ id, status, level: 'MUST', statement: 'It works.', message: '' });
const statuses = ({ checks }) => checks.map(({ id, status }) => `${id} ${status}`);

function keyFiles(type, options?) {
  const { privateKey, publicKey } = generateKeyPairSync(type, options);
  return {
    secret: tempFile('key.pem', privateKey.export({ type: 'pkcs8', format: 'pem' })),
    shown: tempFile('key.pub', publicKey.export({ type: 'spki', format: 'pem' })),
  };
}

test('a baseline is written, keeps its reasons, changes only the exit code, and goes stale', async () => {
  const mock = await runningMock('mise', { faults: ['delete-absent-is-404'] });
  const file = join(tempFolder(), 'baseline.json');
  const args = ['mise-publish', '--config', mock.configFile, ...selecting(BROKEN, SOUND), '--baseline', file];

  const written = await cliRun([...args, '--update-baseline']);
  expect(readJson(file).failures).toMatchObject([{ id: BROKEN }]);
  expect(written.stdout).toContain('was updated: 1 known failure\n');
  writeFileSync(file, JSON.stringify({ format: 1, failures: [{ id: BROKEN, reason: 'Ours' }] }));
  const excused = await cliRun(args);
  await mock.instance.switchTo({});
  const mended = await cliRun(args);

  expect([written.code, excused.code, mended.code]).toEqual([0, 0, 1]);
  expect(excused.results).toMatchObject({ verdict: 'not-conformant', baseline: { known: [{ reason: 'Ours' }] } });
  expect(mended.stdout).toContain(`${BROKEN} no longer fails`);
  expect(mended.stdout).toContain('leave out --only');
  const changes = await cli(['diff', mended.out, excused.out]);
  expect(changes).toMatchObject({ code: 1, stdout: expect.stringMatching(/Broke\n.*idempotent +pass → fail/) });
});

test('an update keeps the entries that still hold or were not run, and drops the stale', async () => {
  const kept = [
    { id: SOUND, reason: 'Not run today', ticket: 7 },
    { id: BROKEN, reason: 'Still so' },
  ];
  const stale = [
    { id: 'mise-publish/no-such-check', reason: 'x' },
    { id: 'mise-publish/publish-one-record', reason: 'x' },
  ];
  const file = json('baseline.json', { failures: [...kept, ...stale] });
  const checks = [result(BROKEN, 'fail'), result(stale[1].id, 'pass'), result('s124/root-answers-200', 'blocked')];
  const baseline = readBaseline({ baseline: file });

  const compared = await applyBaseline(file, baseline, checks, false);
  const updated = await applyBaseline(file, baseline, checks, true);

  expect(compared).toMatchObject({ unknown: [stale[0].id], fixed: [stale[1].id], unexpected: [checks[2].id] });
  expect(updated.entries).toBe(3);
  expect(unexcused(checks, compared)).toBeUndefined();
  expect(readJson(file).failures).toMatchObject([...kept, { id: checks[2].id }]);
});

test.each([
  [{ failures: [{ id: BROKEN }] }, 'has no "reason"'],
  [{ failures: [null] }, 'entry 1 has no "id"'],
  [{ failures: 1 }, 'is not a Plumbline baseline'],
  [{ format: 2, failures: [] }, 'Upgrade Plumbline'],
])('a bad baseline is refused: %#', (content, message) => {
  expect(() => readBaseline({ baseline: json('baseline.json', content) })).toThrow(message);
});

test('diff sorts each change into one group', () => {
  const run = (pairs) =>
    json('results.json', { checks: Object.entries(pairs).map(([id, status]) => result(id, status)) });

  const {
    broke,
    fixed,
    changed,
    new: added,
    removed,
  } = diff(
    run({ a: 'pass', b: 'fail', c: 'fail', d: 'pass', e: 'pass', g: 'blocked' }),
    run({ a: 'warn', b: 'pass', c: 'untested', d: 'pass', f: 'pass', g: 'fail' }),
  );

  const ids = [broke, fixed, changed, added, removed].map((group) => group.map(({ id }) => id).join(''));
  expect(ids).toEqual(['ag', 'b', 'c', 'f', 'e']);
});

test('merged shards equal one run, and a missing shard makes it incomplete', async () => {
  const mock = await runningMock('mise', { faults: ['delete-absent-is-404'] });
  const args = ['mise-publish', '--config', mock.configFile, ...selecting('delete-*', 'record-expires-on-its-date')];
  const folder = tempFolder();
  const whole = await cliRun(args);
  for (const index of [1, 2]) {
    await cli(['run', ...args, '--shard', `${index}/2`, '--out', join(folder, String(index)), '--no-allure']);
  }

  const merged = await cli(['report', folder]);

  expect(merged.code).toBe(1);
  expect(merged.stdout).toContain(join(folder, 'allure/index.html'));
  expect(statuses(readJson(folder, 'results.json'))).toEqual(statuses(whole.results));
  expect(readJson(folder, 'results.json').verdict).toBe('not-conformant');
  for (const each of [folder, join(folder, '1')]) expect(verify(each)).toMatchObject({ problems: [], uncovered: [] });

  const failing = readJson(folder, '1', 'results.json').counts.fail > 0 ? '1' : '2';
  rmSync(join(folder, failing), { recursive: true });
  const partial = await cli(['report', folder, '--no-allure', '--require-complete']);
  expect(readJson(folder, 'results.json')).toMatchObject({ verdict: 'incomplete', missingShards: [Number(failing)] });
  expect(partial).toMatchObject({ code: 1, stdout: expect.stringContaining('run the missing shards') });
});

test('a signed statement verifies, and shows any change', async () => {
  const mock = await runningMock('mise');
  const [key, stranger] = [keyFiles('ed25519'), keyFiles('ed25519')];
  const flags = ['--sign', key.secret, '--product', 'Server', '--seed', 'fixed'];
  const { out } = await cliRun(['mise-publish', '--config', mock.configFile, ...selecting(SOUND), ...flags]);
  const tampered = (change) => {
    const copy = tempFolder();
    cpSync(out, copy, { recursive: true });
    change(copy);
    return verify(copy).problems.join();
  };

  const statement = readJson(out, 'statement.json');
  expect(statement).toMatchObject({ product: 'Server', seed: 'fixed', claim: { conformant: false } });
  expect(statement.claim.obstacles).toContain('the run was filtered');
  expect(statement.specifications[0].configuration.headers).toEqual({ Authorization: '[redacted]' });
  expect(await cli(['verify', out, '--key', key.shown])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('not that it is true'),
  });
  expect((await cli(['verify', out, '--key', stranger.shown])).code).toBe(1);
  expect(verify(out, { key: statement.signer }).intact).toBe(true);
  for (const path of Object.keys(statement.evidence)) {
    expect(tampered((copy) => appendFileSync(join(copy, path), ' '))).toBe(`${path} was changed`);
  }
  expect(tampered((copy) => appendFileSync(join(copy, 'statement.json'), ' '))).toContain('signature does not match');
  expect(tampered((copy) => rmSync(join(copy, 'statement.sig')))).toContain('statement.sig');
  expect(tampered((copy) => rmSync(join(copy, 'junit.xml')))).toBe('junit.xml is missing');
  expect(tampered((copy) => writeFileSync(join(copy, 'evidence', 'extra'), ''))).toBe('evidence/extra was added');
  for (const path of ['index.html', 'allure/index.html', 'allure-history.jsonl', '.hidden', 'shard-1-of-2.zip']) {
    const add = (copy) => {
      mkdirSync(dirname(join(copy, path)), { recursive: true });
      writeFileSync(join(copy, path), '');
    };
    expect(tampered(add)).toBe(`${path} was added`);
  }
  expect(tampered((copy) => symlinkSync(tempFolder(), join(copy, 'allure')))).toContain('allure is a link');
  expect(tampered((copy) => appendFileSync(join(copy, 'statement.sig'), ' '))).toBe('statement.sig was changed');
});

test.each([
  ['ec', { namedCurve: 'P-384' }],
  ['rsa', { modulusLength: 2048 }],
])('%s keys sign too, and a public key cannot', (type, options) => {
  const { secret, shown } = keyFiles(type, options);

  const signature = signatureOf('claim', readSigningKey(secret));

  expect(signerOf(Buffer.from('claim'), signature)).toBeDefined();
  expect(signerOf(Buffer.from('other'), signature)).toBeUndefined();
  expect(() => readSigningKey(shown)).toThrow('must be a private key');
});
