/** The suites under Playwright's own command line. */
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { REPORTER_VARIABLE } from '../../suites/harness/playwright/plan.js';
import { start } from '../support/cli.js';
import { readJson, readText, tempFile, tempFolder } from '../support/folders.js';
import { runningMock, spoilDeletes } from '../support/running-mock.js';

const PLAYWRIGHT = createRequire(import.meta.url).resolve('@playwright/test/cli');

const playwright = (args: string[], env = {}) =>
  start(process.execPath, [PLAYWRIGHT, 'test', '--output', tempFolder(), ...args], {
    env: { FORCE_COLOR: '0', ...env },
  }).ended;

test('with no configuration, it starts the mocks itself', async () => {
  const { code, stdout } = await playwright(['--grep', 'delete-is-idempotent|mise-consumer/']);
  expect(stdout).toMatch(/✓.*mise-consumer\//);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/✓.*mise-publish\/delete-is-idempotent/)]);
});

test('in a shard, failing checks share one worker, yet are reported as failed', async () => {
  const mock = await runningMock('mise');
  spoilDeletes(mock);
  // Each worker process leaves one mark.
  const workers = tempFile('workers.txt', '');
  const noteWorker = `process.on('exit', () => process.env.TEST_WORKER_INDEX &&
    require('fs').appendFileSync(${JSON.stringify(workers)}, 'x'))`;
  const env = {
    PLUMBLINE_CONFIG: mock.configFile,
    NODE_OPTIONS: `--require ${tempFile('note-worker.cjs', noteWorker)}`,
  };
  const grep = 'delete-(answers-204|removes-the-record|decodes-the-id|unknown-record)';

  const { code, stdout } = await playwright(['--grep', grep, '--shard', '1/2', '--workers', '1'], env);

  expect([code, stdout]).toEqual([1, expect.stringContaining('  2 failed\n')]);
  expect(stdout).toContain('FAIL MUST MISE Publish, "Record Delete"');
  expect(readText(workers)).toBe('x');
});

test.each(['html,json', 'json,./suites/harness/playwright/reporter.ts'])(
  'with --reporter=%s, a failing check is shown as failed',
  async (reporters) => {
    const mock = await runningMock('mise');
    spoilDeletes(mock);
    const env = {
      PLUMBLINE_CONFIG: mock.configFile,
      PLAYWRIGHT_HTML_OUTPUT_DIR: tempFolder(),
      PLAYWRIGHT_HTML_OPEN: 'never',
      PLAYWRIGHT_JSON_OUTPUT_FILE: tempFile('report.json', ''),
      [REPORTER_VARIABLE]: String(process.pid), // As if inherited from an outer run.
    };
    const selection = ['mise-publish/delete.spec.ts', '--grep', 'delete-answers-204', '--shard', '1/1'];

    const { code } = await playwright([...selection, `--reporter=${reporters}`], env);

    expect([code, readJson(env.PLAYWRIGHT_JSON_OUTPUT_FILE).stats]).toMatchObject([1, { expected: 0, unexpected: 1 }]);
  },
);
