/** nena-events against Kamailio: as the notifier, and as a proxy in front of the mock. */
import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { GAP_OVERLAP } from '../../formats/nena/events.js';
import { cliRun, selecting, start } from '../support/cli.js';
import { tempFile, tempFolder } from '../support/folders.js';
import { runningMock } from '../support/running-mock.js';
import { freePort, privatePki } from '../support/servers.js';
import { beside, kamailio } from './kamailio/server.js';

async function judged(...flags: string[]) {
  const { code, results } = await cliRun(['nena-events', ...flags]);
  const having = (...statuses: string[]): Record<string, string> =>
    Object.fromEntries(
      results.checks
        .filter(({ status }) => statuses.includes(status))
        .map(({ id, message }) => [id.replace('nena-events/', ''), message]),
    );
  return { code, having, problems: having('fail', 'warn', 'blocked', 'error') };
}

/** The flags that point a run at the proxy. */
async function proxied(strings = {}, words = {}) {
  const mock = await runningMock('nena', { http: true });
  const port = await freePort();
  await kamailio('proxy.cfg', port, { NOTIFIER: mock.sipUri, ...strings }, words);
  return {
    config: ['--config', mock.configFile, '--profile', 'si-server'],
    target: ['--target', `sip:events@127.0.0.1:${port};transport=tcp`],
  };
}

/** The flags that point a run at the notifier, once it has a state. */
async function notifying(words = {}) {
  const [port, tables] = [await freePort(), tempFolder()];
  cpSync('/usr/share/kamailio/dbtext/kamailio', tables, { recursive: true });
  const uri = `sip:state@127.0.0.1:${port};transport=tcp`;
  await kamailio('notifier.cfg', port, { CONTACT: uri, TABLES: `text://${tables}` }, words);
  const hook = [beside('hook.js'), String(port), tempFile('tag', '')];
  const published = await start('node', [...hook, 'state', tempFile('state.json', '{"state":"Normal"}')]).ended;
  expect(published).toMatchObject({ code: 0, stderr: '' });
  const command = ['node', ...hook].map((word) => JSON.stringify(word)).join(' ');
  return ['--target', uri, '--profile', 'external-si-server', '--hook', command];
}

test('as the notifier, every check that needs no clock passes', async () => {
  const { code, having, problems } = await judged(...(await notifying()));

  expect(problems).toEqual({});
  expect(Object.keys(having('untested'))).toEqual(['refresh-puts-off-the-expiry']);
  expect(Object.keys(having('pass'))).toHaveLength(20);
  expect(code).toBe(0);
});

test('set to round a brief subscription up, which RFC 6665 3.1.1 forbids, it fails that check alone', async () => {
  const { code, problems } = await judged(...(await notifying({ ROUND_UP_TO: 60 })), ...selecting('element-state'));

  expect(problems).toEqual({ 'element-state-is-never-lengthened': 'asked for 10 s, and got 60' });
  expect(code).toBe(1);
});

test('as a proxy, every check passes', async () => {
  const { config, target } = await proxied();

  const { code, having, problems } = await judged(...config, ...target);

  expect(problems).toEqual({});
  expect(having('untested', 'not-applicable')).toEqual({});
  expect(code).toBe(0);
});

test('as a proxy that ends TLS, every check passes', async () => {
  const [{ ca, server }, port] = [await privatePki(), await freePort()];
  const files = { TLS_CERT: tempFile('server.pem', server.cert), TLS_KEY: tempFile('server.key', server.key) };
  const { config } = await proxied(files, { TLS_LISTEN: `tls:127.0.0.1:${port}` });

  const { code, having, problems } = await judged(...config, '--target', `sips:events@127.0.0.1:${port}`, '--ca', ca);

  expect(problems).toEqual({});
  expect(having('untested', 'not-applicable')).toEqual({});
  expect(code).toBe(0);
});

test('as a proxy that sheds load with 503, it fails nothing', async () => {
  const { config, target } = await proxied({}, { REFUSE_ONE_IN: 3 });

  const { having, problems } = await judged(...config, ...target, ...selecting('element-state'));

  expect(problems).toEqual({});
  expect(Object.keys(having('pass'))).toHaveLength(10);
});

test('a Digest challenge to every request stops the run, and says why', async () => {
  const { config, target } = await proxied({ CHALLENGED: '.' });

  await expect(judged(...config, ...target)).rejects.toThrow(/answered 407.*Digest challenges are not answered/);
});

test('a Digest challenge for one event leaves its checks untested', async () => {
  const { config, target } = await proxied({ CHALLENGED: GAP_OVERLAP.event });

  const { having, problems } = await judged(...config, ...target);

  expect(problems).toEqual({});
  expect(having('untested')['gap-overlap-is-offered']).toMatch(/challenge \(407\).*--cert/);
  expect(having('pass')).toHaveProperty('element-state-is-refreshed');
});
