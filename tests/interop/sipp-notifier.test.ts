/** SIPp plays a notifier from a scenario, with no data and no hook, and the suite judges it. */
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { cliRun, selecting, start } from '../support/cli.js';
import { tempFile, tempFolder } from '../support/folders.js';
import { freePort } from '../support/servers.js';

const SCENARIO = readFileSync(new URL('sipp-notifier.xml', import.meta.url), 'utf8');

async function judged(scenario: string, ...flags: string[]) {
  const port = String(await freePort());
  const listening = ['-t', 't1', '-i', '127.0.0.1', '-ci', '127.0.0.1', '-p', port, '-bind_local'];
  const lasting = ['-nostdin', '-max_reconnect', '-1', '-reconnect_close', 'false', '-reconnect_sleep', '0'];
  const { child } = start('sipp', ['-sf', tempFile('notifier.xml', scenario), ...listening, ...lasting], {
    cwd: tempFolder(),
  });
  await vi.waitFor(async () => {
    const socket = connect(Number(port), '127.0.0.1');
    await once(socket, 'connect');
    socket.end();
  }, 10_000);

  const target = `sip:events@127.0.0.1:${port};transport=tcp`;
  const { code, results } = await cliRun(['nena-events', '--target', target, '--profile', 'si-server', ...flags]);
  child.kill('SIGKILL'); // On SIGTERM it would wait for its calls to end.
  const having = (...statuses: string[]) =>
    results.checks.filter(({ status }) => statuses.includes(status)).map(({ id }) => id.replace('nena-events/', ''));
  return { code, results, having };
}

test('every check that a script can serve passes, and its missing timer is a warning', async () => {
  const { code, results, having } = await judged(SCENARIO, '--deadline', '3');

  expect(having('fail', 'blocked', 'error')).toEqual([]);
  expect(having('warn')).toEqual(['expiry-is-notified']);
  expect(having('pass')).toHaveLength(30);
  for (const { message } of results.checks.filter(({ status }) => status === 'untested'))
    expect(message).toMatch(/--hook|options\.threshold|accounts\.restricted/);
  expect(code).toBe(0);
});

test.each([
  ['value="86400"', 'value="3600"', 'default-duration-is-a-day', 1],
  ['"Normal"', '"Fine"', 'first-notify-gives-the-state', 0],
])('with %s changed to %s, only %s objects', async (sound, defective, check, exitCode) => {
  const { code, having } = await judged(SCENARIO.replace(sound, defective), ...selecting('state', 'duration'));

  expect(having('fail', 'warn', 'blocked', 'error')).toEqual([check]);
  expect(code).toBe(exitCode);
});
