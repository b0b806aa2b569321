import { createPrivateKey } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import yauzl from 'yauzl';
import { cli, cliRun, selecting } from '../support/cli.js';
import { echoes, echoOf } from '../support/encodings.js';
import { readJson, readText, tempFile, tempFolder } from '../support/folders.js';
import { intercept, runningMock } from '../support/running-mock.js';
import { answering, freePort, scriptedServer } from '../support/servers.js';

const PLANTED = {
  header: 'planted-api-key-51c7',
  cookie: 'planted-cookie-93be',
  password: 'planted-url-password-07aa',
  passphrase: 'planted-passphrase-6d21',
  si: 'planted/si+password 4e0f',
  query: 'planted/query+key&77d3',
  hook: 'planted/hook+token-1b9c',
};
const SI = `//gis:${encodeURIComponent(PLANTED.si)}@127.0.0.1`;
const COMMANDS = '\n::error::a\r::error::b ##[error]c ##vso[task.complete] ##teamcity[d] section_start:1:e\r\x1b[0K';
const LOG_COMMAND = /^\s*::|##\w*\[|section_start:|\r(?!\n)/m;

/** Each secret in seeded encodings, between marks that no output escapes. */
const ECHOES = Object.values(PLANTED).flatMap((secret, seed) =>
  fc.sample(echoes, { seed, numRuns: 6 }).map((echo) => `OPEN ${echoOf(secret, echo)} SHUT`),
);

/** The outputs that show a plain part of a secret, or an echo with nothing hidden in it. */
function leaksIn(outputs: Record<string, string>, secrets: string[] = []) {
  return Object.entries(outputs).flatMap(([name, content]) => {
    const echoed = content.match(/OPEN (?:(?!OPEN |…)[^])*? SHUT/g) ?? [];
    const plain = [...secrets, 'planted-', 'planted/', 'planted%'].filter((secret) => content.includes(secret));
    return [...plain, ...echoed.filter((each) => !each.includes('[redacted]'))].map((leak) => `${name}: ${leak}`);
  });
}

/** A text, and whatever it holds as base64, however deep. */
function decoded(content: string): string[] {
  const encoded = content.match(/(?<=["',\s])[A-Za-z0-9+/]{40,}(?=[="'\s])/g) ?? [];
  return [content, ...encoded.flatMap((each) => decoded(Buffer.from(each, 'base64').toString()))];
}

async function unzipped(file: string) {
  const zip = await yauzl.openPromise(file);
  const contents = [];
  for await (const entry of zip.eachEntry()) contents.push(await text(await zip.openReadStreamPromise(entry)));
  return contents.join('\n');
}

async function everyFile(out: string) {
  const contents: Record<string, string> = {};
  for (const name of readdirSync(out, { recursive: true, encoding: 'utf8' })) {
    const file = join(out, name);
    if (statSync(file).isDirectory()) continue;
    contents[name] = decoded(name.endsWith('.zip') ? await unzipped(file) : readText(file)).join('\n');
  }
  return contents;
}

/** A target that repeats every secret in each answer, and refuses subscriptions with them in the reason. */
async function indiscreetTarget() {
  const mock = await runningMock('nena');
  const target = readJson(mock.configFile).targets['nena-si'];
  const plainKey = readFileSync(target.tls.key, 'utf8');
  const { passphrase, header, cookie, password } = PLANTED;
  const key = createPrivateKey(plainKey).export({ type: 'pkcs8', format: 'pem', cipher: 'aes-256-cbc', passphrase });
  const repeated = [...Object.values(PLANTED), target.options.hmac.secret];
  const received = new Set<string>();
  intercept(mock, async (request, forward) => {
    for (const [, value] of request.headers) received.add(value);
    const echo = `echo ${repeated.join(' ')} ${request.headers.get('authorization')}`;
    const refused = request.method === 'POST' && /subscri/i.test(request.url);
    const original = refused ? new Response(`${echo}\n${ECHOES.join('\n')}`, { status: 409 }) : await forward(request);
    const response = new Response(original.body, original);
    response.headers.set('Set-Cookie', `session=${cookie}; Path=/`);
    response.headers.set('X-Echo', echo);
    return response;
  });
  const port = await freePort();
  const settings = {
    ...target,
    url: target.url.replace('://', `://tester:${password}@`),
    headers: { 'X-Api-Key': header },
    hook: [process.execPath, '-e', 'process.exit(3)', '--', `--token=${PLANTED.hook}`],
    listen: { ...target.listen, url: `https:${SI}:${port}/?key=${encodeURIComponent(PLANTED.query)}`, port },
    tls: { ...target.tls, key: tempFile('client.key', key), passphrase },
  };
  const login = Buffer.from(`tester:${password}`).toString('base64');
  const keyLines = [plainKey, key, readText(target.listen.key)].map((pem) => String(pem).split(/\r?\n/)[2]);
  return {
    config: tempFile('config.json', JSON.stringify({ targets: { 'nena-si': settings } })),
    secrets: [...repeated, login, ...keyLines, 'PRIVATE KEY'],
    sent: [header, `Basic ${login}`],
    received,
  };
}

test.each([
  ['a run', [], ['allure/index.html', 'run.har', 'report.html', 'results.json', 'junit.xml']],
  ['a shard', ['--shard', '1/1'], ['shard-1-of-1.zip']],
])('no planted secret is in any output of %s', async (_, flags, carriers) => {
  const { config, secrets, sent, received } = await indiscreetTarget();
  const selection = selecting('notification-hmac-verifies');
  const { out, stdout } = await cliRun(['nena-si', '--config', config, ...selection, ...flags], { allure: true });
  const outputs = { stdout, ...(await everyFile(out)) };

  expect([...received]).toEqual(expect.arrayContaining(sent));
  expect(carriers.filter((name) => !outputs[name]?.includes('echo [redacted]'))).toEqual([]);
  expect(leaksIn(outputs, secrets)).toEqual([]);
  if (flags.length === 0) expect(outputs['run.har'].match(/ SHUT/g)?.length).toBeGreaterThanOrEqual(ECHOES.length);
});

test("a hook's arguments and log commands reach no output of a run, its record or clean", async () => {
  const { configFile } = await runningMock('s124');
  const script = `console.error(process.argv.slice(2).join(' '), ${JSON.stringify(COMMANDS)}); process.exit(1)`;
  const hook = `"${process.execPath}" "${tempFile('hook.js', script)}" --token=${PLANTED.hook} ${PLANTED.header}`;
  const si = `https:${SI}:${await freePort()}/?key=${encodeURIComponent(PLANTED.query)}`;
  const [flags, out] = [['--config', configFile, '--hook', hook, '--si', si], tempFolder()];
  const run = await cli(['run', 's124', ...flags, ...selecting('get-by-locode'), '--out', out, '--no-allure']);
  const files = await everyFile(out);
  const clean = await cli(['clean', out, ...flags]);
  const printed = { run: run.stdout + run.stderr, clean: clean.stdout + clean.stderr };

  expect(Object.keys(files).join()).toMatch(/cleanup.*\.jsonl/);
  expect(files['statement.json']).toContain('?key=[redacted]');
  for (const text of Object.values(printed)) {
    expect(text).toContain('--token=[redacted] [redacted] publish');
    expect(text).not.toMatch(LOG_COMMAND);
  }
  expect(leaksIn({ ...printed, ...files })).toEqual([]);
});

test('a command that cannot start names the cause and no secret', async () => {
  const { url } = await scriptedServer(
    answering(400, {}, `use https ${btoa(PLANTED.header)} ${PLANTED.header} ##[error]`),
  );
  const login = url.replace('//', '//me:planted/password@');
  const cases = [
    [['--target', url, '--header', `X-Key: ${PLANTED.header}`], 'use https [redacted] [redacted]'],
    [['--target', login], `"${url}" is not an http`],
    [['--target', url, '--proxy', `socks://p/?token=${PLANTED.cookie}`], 'socks://p/?token=[redacted]'],
    [['--target', url, '--hook', `load ${PLANTED.hook} | tee`], 'without a shell'],
    [[`--token=${PLANTED.hook}`], "unknown option '--token'"],
    [[login], url],
  ] as const;
  for (const [flags, cause] of cases) {
    const { code, stdout, stderr } = await cli(['run', 'mise-search', ...flags, '--out', tempFolder()]);
    expect([code, stderr]).toEqual([2, expect.stringContaining(cause)]);
    expect(leaksIn({ stdout, stderr })).toEqual([]);
    expect(stderr).not.toMatch(LOG_COMMAND);
  }
});

test.each([[[]], [['--json']], [['--sarif', '-']], [['--junit', '-']]])(
  "validate %j prints a file's log commands as text",
  async (flags) => {
    const file = tempFile('##[error]a.xml', `<a>${COMMANDS.replaceAll('\r', ' ')}</b>`);
    const { code, stdout } = await cli(['validate', file, ...flags]);
    expect([code, stdout]).toEqual([1, expect.stringContaining('error')]);
    expect(stdout).not.toMatch(LOG_COMMAND);
    if (flags[0] === '--json') expect(JSON.parse(stdout).files[0].path).toContain('##[error]a.xml');
  },
);
