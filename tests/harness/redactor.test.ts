import fc from 'fast-check';
import { expect, test } from 'vitest';
import { printable } from '../../formats/text.js';
import { withoutUrlSecrets } from '../../formats/url-secrets.js';
import { hookOf } from '../../mocks/host/hook.js';
import { expect as demand } from '../../suites/harness/index.js';
import { dataToStore, dataToUse } from '../../suites/harness/record-data.js';
import { Redactor } from '../../suites/harness/transport/redactor.js';
import { echoes, echoOf, secrets } from '../support/encodings.js';
import { judge } from '../support/harness.js';
import { answering, scriptedServer } from '../support/servers.js';

const redactorFor = (settings: object) =>
  new Redactor({ url: 'https://host.example/', accounts: {}, options: {}, ...settings } as never);
const KEY = 'Zq8/key+0123456789';

test('a secret is hidden in any mixture of encodings, and the text around it stays', () => {
  const property = fc.property(secrets, echoes, (secret, echo) => {
    const redactor = redactorFor({ options: { hmac: { secret } } });
    const clean = redactor.text(`left%20\\n ${echoOf(secret, echo)} &amp;right`);
    const [, before, after] = /^left%20\\n (.*)\[redacted\](.*) &amp;right$/s.exec(clean) ?? [];
    // Only the few characters of the data around it may remain, however long their escapes are.
    const remains = `${before}${after}`.replace(/\s/g, '');
    const around = echoOf('', { ...echo, before: 'ab....', halves: ['hexEntities', 'hexEntities'] });
    expect(before, clean).toBeDefined();
    expect(remains.length, clean).toBeLessThan(Math.min(around.length, echoOf(secret, echo).length * 0.8));
  });
  fc.assert(property, { seed: 15, numRuns: 500 });
});

test.each([
  [{ options: { si: 'https://me:pa%2Fss-word@si.example/' } }, 'pa/ss-word', '[redacted]'],
  [{ options: { si: 'https://ghp_0123abc@si.example/' } }, 'ghp_0123abc', '[redacted]'],
  [
    { options: { a: [{ wfs: 'https://h.example/?map=roads&apiKey=opensesame' }] } },
    'roads opensesame',
    'roads [redacted]',
  ],
  [{ options: { wfs: 'https://h.example/?key=abc' } }, '/?key=abc abc', '/?[redacted] abc'],
  [{ options: { uri: 'sip:dispatch:hunter22@h.example' } }, 'dispatch hunter22', 'dispatch [redacted]'],
  [{ options: { uri: 'sip:dispatch-0123456789@h.example' } }, 'dispatch-0123456789@', 'dispatch-0123456789@'],
  [{ listen: { url: 'https://h.example/?t=0a1b2c3d4e5f' } }, '0a1b2c3d4e5f', '[redacted]'],
  [{ proxy: 'http://operator:hunter22@p.example' }, `operator ${btoa('operator:hunter22')}`, 'operator [redacted]'],
  [{ hook: ['load', '--token=t0ps3cret', 'staging'] }, 'staging t0ps3cret', 'staging [redacted]'],
])('the settings %j turn "%s" into "%s"', (settings, text, clean) => {
  expect(redactorFor(settings).text(text)).toBe(clean);
});

test.each([
  ['https://me:pw@h.example/a@b?map=x&token=1#sig=2', 'https://h.example/a@b?map=x&token=[redacted]#sig=[redacted]'],
  ['https://me:p/w#d@h.example/', 'https://h.example/'],
  ['me:pw@h.example', 'h.example'],
  ['sip:me:pw@h.example', 'sip:me@h.example'],
  ['sip:me@h.example:5060', 'sip:me@h.example:5060'],
  ['sip:h.example:5060', 'sip:h.example:5060'],
])('%s is shown as %s', (url, shown) => expect(withoutUrlSecrets(url)).toBe(shown));

test.each([
  [['--token=abc/def+1', '--env', 'staging'], '--token=[redacted] --env staging'],
  [['--pin', '1234', '-pS3cr3t!', '--verbose'], '--pin [redacted] -p[redacted] --verbose'],
  [['swordfish', 'publish', 'db', 'package.json'], '[redacted] publish db package.json'],
  [['--data', 'Zq8key0123=='], '--data [redacted]'],
])("a hook's arguments %j are printed as %s", (words, shown) => {
  expect(redactorFor({ hook: ['load', ...words] }).hookOutput(words.join(' '))).toBe(shown);
});

test("a secret inside a hook's script is hidden, and a mock's own hook stays readable", () => {
  const hook = ['sh', '-c', 'curl -H "Authorization: Bearer abc.def.ghi" https://h.example/'];
  expect(redactorFor({ hook }).hookOutput('curl: abc.def.ghi has expired')).toBe('curl: [redacted] has expired');
  const own = hookOf('/gone/control.json');
  expect(redactorFor({ hook: own, controlFile: own[2] }).hookOutput(own.join(' '))).toBe(own.join(' '));
});

test("the clean-up record leaves out the listen URL's key, and a removal gets it from the settings", () => {
  const target = { listen: { url: 'https://h.example/?key=$&a=opensesame' } } as never;
  const data = { notifyUrl: 'https://h.example/?key=$&a=opensesame/plb-1' };
  const stored = dataToStore(data, target);
  expect(JSON.stringify(stored)).not.toContain('opensesame');
  expect(dataToUse(stored, target)).toEqual(data);
  expect(() => dataToUse(stored, {} as never)).toThrow('set listen.url');
});

test('no cut keeps the start of a secret', async () => {
  const headers = { 'X-Key': KEY };
  for (const room of [3, 5, 9]) {
    const { result } = await judge(() => demand(`${'.'.repeat(299 - room)}${KEY}`, 'it').toEqual(''), { headers });
    expect(result.message).toMatch(/\.\[redacted\]…$/);
  }
  const { url } = await scriptedServer(answering(200, {}, `${KEY} `.repeat(5000)));
  const outcome = await judge(async ({ http }) => (await http.get('')).json(), { url, headers });
  expect(outcome.result.message).toContain('is not JSON');
  expect(JSON.stringify(outcome)).not.toContain('Zq8');
  const hook = [process.execPath, '-e', 'console.error(".".repeat(475) + process.argv[1]); process.exit(1)', KEY];
  const { result } = await judge((context) => context.hook('delete', 'x'), { hook });
  expect(result.message).toMatch(/exited with 1: \.{475}\[red/);
});

test.each([
  ['a ##[error]b', 'a #\\u0023[error]b'],
  ['###vso[task.complete]', '##\\u0023vso[task.complete]'],
  ["##teamcity[message text='a']", "#\\u0023teamcity[message text='a']"],
  ['a\n  ::error file=x::b', 'a\n  \\u003a:error file=x::b'],
  ['section_end:1:a\r\x1b[0K', 'section_end\\u003a1:a\\u000d\\u001b[0K'],
  ['::1 std::vector ## a [b]', '::1 std::vector ## a [b]'],
])('%j is printed as %j', (text, shown) => expect(printable(text)).toBe(shown));
