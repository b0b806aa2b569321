import { readFileSync } from 'node:fs';
import { brotliCompressSync, crc32, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Untested, Violation } from '../../../suites/harness/index.js';
import { idsByName, inOrder } from '../../../suites/common/nena/si/downloads.js';
import { unpack } from '../../../suites/common/nena/si/unpack.js';
import { tempFile } from '../../support/folders.js';
import { contextFor } from '../../support/context.js';

const sqlite = (text: string) => Buffer.from(`SQLite format 3\0${text}`);
const [ONE, TWO] = [sqlite('one'), sqlite('two'.repeat(50_000))];

function zipOf(files: Record<string, Buffer>) {
  const [bodies, directory] = [[], []] as Buffer[][] as [Buffer[], Buffer[]];
  for (const [name, content] of Object.entries(files)) {
    const shared = Buffer.alloc(26);
    shared.writeUInt32LE(crc32(content), 10);
    shared.writeUInt32LE(content.length, 14);
    shared.writeUInt32LE(content.length, 18);
    shared.writeUInt16LE(name.length, 22);
    const place = Buffer.alloc(14);
    place.writeUInt32LE(Buffer.concat(bodies).length, 10);
    bodies.push(Buffer.from('PK\x03\x04'), shared, Buffer.from(name), content);
    directory.push(Buffer.from('PK\x01\x02\0\0'), shared, place, Buffer.from(name));
  }
  const end = Buffer.concat([Buffer.from('PK\x05\x06'), Buffer.alloc(18)]);
  end.writeUInt16LE(directory.length / 4, 10);
  end.writeUInt32LE(Buffer.concat(bodies).length, 16);
  return Buffer.concat([...bodies, ...directory, end]);
}

const multipartOf = (parts: [headers: string, body: Buffer | string][]) =>
  Buffer.concat(
    [...parts.flatMap(([headers, body]) => [`--b\r\n${headers}\r\n`, body, '\r\n']), '--b--'].map((each) =>
      Buffer.from(each),
    ),
  );
const MULTIPART = { 'content-type': 'multipart/mixed; boundary="b"' };

async function opened(body: Buffer, headers = {}, asked = '', settings = {}) {
  const reply = { header: (name) => headers[name] };
  const result = await unpack(contextFor(settings), { reply, file: tempFile('body', body) }, asked);
  return { ...result, contents: result.packages.map(({ file }) => readFileSync(file).toString()) };
}

test('an archive that we cannot open is no violation', async () => {
  const tar = Buffer.concat([Buffer.alloc(257, '1'), Buffer.from('ustar'), Buffer.alloc(250), ONE]);

  await expect(opened(gzipSync(tar))).rejects.toThrow(Untested);
});

describe('a coding', () => {
  test.each([
    ['gzip', gzipSync(ONE), { 'transfer-encoding': 'gzip, chunked' }],
    ['gzip', gzipSync(ONE), { 'content-encoding': 'x-gzip' }],
    ['gzip', gzipSync(ONE), {}],
    ['deflate', deflateSync(ONE), {}],
    ['deflate', deflateRawSync(ONE), {}],
    ['deflate', deflateRawSync(ONE), { 'content-encoding': 'deflate' }],
    ['br', brotliCompressSync(ONE), {}],
    ['gzip', zipOf({ '1.gpkg.gz': gzipSync(ONE) }), {}],
  ])('%s is undone wherever it shows (%#)', async (coding, body, headers) => {
    expect(await opened(body, headers, coding)).toMatchObject({ contents: [String(ONE)], codings: [coding] });
  });

  test.each(['deflate', 'br'])('%s is not seen where it was only asked for', async (coding) => {
    expect(await opened(Buffer.from('{"id":"7"}'), {}, coding)).toMatchObject({ codings: [], json: { id: '7' } });
  });
});

test.each([
  ['a zip with odd names', zipOf({ '../../7.gpkg': ONE, 'read me': Buffer.from('hello'), '/8.gpkg': TWO }), {}],
  ['nested zips', zipOf({ '7.zip': zipOf({ 'delta.gpkg': ONE }), '8.zip': zipOf({ 'delta.gpkg': TWO }) }), {}],
  [
    'multipart',
    multipartOf([
      ['Content-ID: <7>\r\n', ONE],
      ['', ''],
      [
        'Content-Disposition: attachment; filename="8.gpkg"\r\nContent-Transfer-Encoding: base64\r\n',
        TWO.toString('base64').replace(/.{76}/g, '$&\r\n'),
      ],
    ]),
    MULTIPART,
  ],
  [
    'JSON',
    Buffer.from(
      JSON.stringify([
        { id: 7, data: ONE.toString('base64') },
        { id: '8', data: TWO.toString('base64') },
      ]),
    ),
    {},
  ],
])('%s gives its packages and their transactions', async (_, body, headers) => {
  const { contents, packages } = await opened(body, headers);

  expect(contents).toEqual([String(ONE), String(TWO)]);
  expect(idsByName(packages, ['8', '7'])).toEqual(['7', '8']);
});

test('names that are only positions leave the order alone', () => {
  const packages = ['part-2', 'part-1'].map((name) => ({ name, file: name }));

  expect(inOrder(packages, ['2', '3'])).toEqual(packages);
  expect(inOrder(packages, ['1', '2'])).toEqual(packages.toReversed());
});

test.each([
  ['a cut gzip', gzipSync(TWO).subarray(0, 60), {}, /unexpected end/],
  ['a coding that is only claimed', ONE, { 'content-encoding': 'gzip' }, /header check/],
  ['a cut zip', zipOf({ a: ONE }).subarray(0, 60), {}, /cannot be unpacked/],
  ['a changed zip', Buffer.from(zipOf({ a: ONE }).toString('latin1').replace('one', 'eno'), 'latin1'), {}, /checksum/],
  ['a cut multipart', multipartOf([['', ONE]]).subarray(0, -5), MULTIPART, /closing boundary/],
  ['endless nesting', Array.from({ length: 9 }).reduce((body) => gzipSync(body), ONE), {}, /nested/],
  ['more than the limit', gzipSync(Buffer.alloc(3_000_000)), {}, /maxDownloadBytes/],
])('%s is a violation', async (_, body, headers, message) => {
  const error = await opened(body, headers, '', { maxDownloadBytes: 1_000_000 }).catch((thrown) => thrown);

  expect(error).toBeInstanceOf(Violation);
  expect(error.message).toMatch(message);
});
