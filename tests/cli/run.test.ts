import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder } from '../../formats/files.js';
import { parseXml } from '../../formats/xml/index.js';
import { ACCOUNTS, basicAuthorization } from '../../mocks/mise/core/accounts.js';
import { cliRun, selecting, startCli } from '../support/cli.js';
import { readJson, readText, tempFolder } from '../support/folders.js';
import { intercept, runningMock, spoilDeletes } from '../support/running-mock.js';

const MARKUP = '<img src=x> [a](b) ]]> |';

/** A file's text, and whatever it holds as base64. */
function readable(file: string) {
  const text = readText(file);
  const encoded = text.match(/[A-Za-z0-9+/]{40,}/g) ?? [];
  return [text, ...encoded.map((each) => Buffer.from(each, 'base64').toString())].join('\n');
}

test('a failure reaches every report, with its markup as text and without the credentials', async () => {
  const mock = await runningMock('mise');
  spoilDeletes(mock, ({ headers }) => `${MARKUP} ${headers.get('authorization')} ${ACCOUNTS.main.password}`);
  const selection = selecting('delete-answers-204', 'version-names-the-interface');
  const run = await cliRun(['mise-publish', '--config', mock.configFile, ...selection], { allure: true });
  const { out, stdout, results } = run;

  const message = `expected 204, got 409 (${MARKUP} [redacted] [redacted])`;
  expect([run.code, results.verdict]).toEqual([1, 'not-conformant']);
  expect(results.checks).toMatchObject([{ status: 'fail', level: 'MUST', message }, { status: 'pass' }]);
  expect(results.leftovers.length).toBeGreaterThan(0);
  expect(stdout).toMatch(
    /^FAIL {2}mise-publish\/delete-answers-204 +MUST .*"Record Delete"\n.*\n.*got 409.*\n +curl /m,
  );

  const junit = parseXml(readText(out, 'junit.xml'));
  expect([junit.attribute('tests'), junit.attribute('failures')]).toEqual(['2', '1']);
  expect(junit.first('//failure')?.attribute('message')).toBe(message);
  expect(readText(out, 'summary.md')).toContain('&lt;img src=x&gt; \\[a\\](b) \\]\\]&gt; \\|');
  expect(readText(out, 'summary.md')).toContain('## Left on the target');

  expect(readable(join(out, 'allure/index.html')).includes('Authorization: [redacted]')).toBe(true);
  const everything = [stdout, ...filesUnder(out, ['.json', '.xml', '.md', '.html', '.txt']).map(readable)].join();
  const secrets = [ACCOUNTS.main.password, basicAuthorization(ACCOUNTS.main).slice('Basic '.length)];
  expect(secrets.filter((secret) => everything.includes(secret))).toEqual([]);
});

test('--read-only sends only GET, and --require-complete then exits 1', async () => {
  const mock = await runningMock('mise', { journalLength: 100_000 });
  const flags = ['--config', mock.configFile, '--read-only', '--require-complete'];
  const { code, results } = await cliRun(['mise-publish', 'mise-search', ...flags]);

  expect(new Set(mock.instance.journal.after().map(({ method }) => method))).toEqual(new Set(['GET']));
  expect({ code, ...results }).toMatchObject({
    code: 1,
    verdict: 'incomplete',
    counts: { fail: 0, blocked: 0, error: 0 },
  });
  expect(results.counts.pass).toBeGreaterThan(20);
});

test('Ctrl-C in the middle of a large write leaves the data as it was, and still reports', async () => {
  const mock = await runningMock('mise');
  const records = () => mock.instance.context.store.all('SELECT * FROM records');
  const before = records();
  const out = tempFolder();
  const selection = selecting('publish-250-records', 'update-', 'records-expire-after-30-days');
  const run = startCli(['run', 'mise-publish', '--config', mock.configFile, '--out', out, ...selection]);
  intercept(mock, async (request, forward) => {
    const response = await forward(request);
    if (!run.child.killed && records().length >= before.length + 250) {
      run.child.kill('SIGINT');
      await run.printed('Stopping');
    }
    return response;
  });

  expect((await run.ended).code).toBe(130);
  expect(records()).toEqual(before);
  expect(mock.instance.context.clock.offsetMs).toBe(0);
  const results = readJson(out, 'results.json');
  expect(results).toMatchObject({ interrupted: true, verdict: 'incomplete', leftovers: [], counts: { error: 0 } });
  expect(results.checks.find(({ id }) => id.endsWith('30-days')).status).toBe('untested');
});
