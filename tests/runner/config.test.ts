import { dirname, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { readConfig } from '../../runner/config/file.js';
import { resolveTarget } from '../../runner/config/target.js';
import { tempFile } from '../support/folders.js';
import { toySuite } from '../support/harness.js';

afterEach(() => vi.unstubAllEnvs());

/** The settings start on line 3. */
const withSettings = (settings: string) => `{ // A comment\n"targets": { "mise-search": {\n${settings}\n} } }`;
const read = (content, wanted?) => readConfig(tempFile('c.json', content), wanted).targets['mise-search'];
const { suite } = toySuite();
const url = 'http://127.0.0.1:0/base';

test('reads the environment, and takes paths from beside the file', () => {
  vi.stubEnv('SECRET', 'a"$&b');
  const file = tempFile(
    'c.json',
    withSettings('"headers": { "X": "${SECRET} $${SECRET}" }, "tls": { "ca": "ca.pem" },'),
  );
  expect(readConfig(file).targets['mise-search']).toEqual({
    headers: { X: 'a"$&b ${SECRET}' },
    tls: { ca: join(dirname(file), 'ca.pem') },
  });
});

test('a variable may be unset in a suite that does not run', () => {
  expect(read(withSettings('"url": "${NOT_SET}"'), ['mise-publish'])).toEqual({ url: '${NOT_SET}' });
});

test.each([
  ['a byte-order mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
])('reads a file with %s', (_, save) => {
  expect(read(save(withSettings('"entityId": "Åland"')))).toEqual({ entityId: 'Åland' });
});

test.each([
  ['"entityID": "x"', 'targets.mise-search has the unknown key "entityID". Did you mean "entityId"?'],
  ['"timeouts": { "requestMs": "5" }', 'targets.mise-search.timeouts.requestMs must be integer.'],
  ['"options": { "restrictedType": "x" }', 'targets.mise-search.options.restrictedType must be one of: pos'],
  ['"url": "${NOT_SET}"', 'targets.mise-search.url needs the environment variable NOT_SET'],
  ['"url": "a", "url": "b"', 'the key "url" appears twice.'],
  ['"url": “a”', 'curly quotes'],
  ['"schemas": "C:\\xsd"', 'invalid escape character; write each backslash twice'],
  ['"url": "a" "profile": "b"', 'comma expected'],
])('names the line and the cause of %s', (settings, message) => {
  expect(() => read(withSettings(settings))).toThrow(`c.json:3: ${message}`);
});

test.each([
  [Buffer.from(withSettings('"entityId": "é"'), 'latin1'), 'c.json:3: this line is not UTF-8'],
  ['{ "format": 2 }', 'Upgrade Plumbline'],
  ['// nothing', 'c.json:1: the file is empty'],
  ['[]', 'the file must be object'],
])('refuses bad file %#', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test('flags override the file, setting by setting', () => {
  const file = { url: `${url}/old`, entityId: 'kept', headers: { 'X-A': '1', 'X-B': '1' }, timeouts: { hookMs: 7 } };
  const flags = { url, entityId: undefined, headers: { 'x-a': '2' }, timeouts: { requestMs: 9, hookMs: undefined } };
  const target = resolveTarget(suite, file, flags);
  expect(target).toMatchObject({ url: `${url}/`, entityId: 'kept', timeouts: { requestMs: 9, hookMs: 7 } });
  expect(target.headers).toEqual({ 'x-a': '2', 'X-B': '1' });
});

test('a login in the URL becomes a header', () => {
  const target = resolveTarget(suite, { url: url.replace('//', '//me:p%40ss@') });
  expect(target).toMatchObject({ url: `${url}/`, headers: { Authorization: `Basic ${btoa('me:p@ss')}` } });
});

test.each([
  [{ url: undefined }, 'Give --target URL'],
  [{ url: 'ftp://me:secret@host.example' }, 'The target "ftp://host.example" is not'],
  [{ url: `${url}?a` }, 'no "?" or "#" part'],
  [{ profile: 'third' }, 'Choose from: first, second'],
  [{ headers: { X: 'a\r\nb' } }, 'a character that HTTP forbids'],
  [{ tls: { key: 'k.pem' } }, 'give --cert too'],
  [{ tls: { ca: 'absent.pem' } }, 'no such file'],
])('refuses %j', (settings, message) => {
  expect(() => resolveTarget(suite, { url, ...settings })).toThrow(message);
});
