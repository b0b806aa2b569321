/** Random runs of each format's own pieces: a parser gives a result or its own error, and always comes back. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { judgeExamples } from '../../formats/examples/index.js';
import { GeoPackageError } from '../../formats/geopackage/model.js';
import { readWkb, toGeometry } from '../../formats/geopackage/wkb.js';
import { xmlExcess } from '../../formats/limits/xml.js';
import * as sip from '../../formats/sip/index.js';
import { copyElement, withDocument, XmlSyntaxError } from '../../formats/xml/parse.js';
import { scanRootTag, scanXml } from '../../formats/xml/scan.js';

const runs = (numRuns: number) => ({ seed: 15, numRuns });
const runOf = (pieces: string[], maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...pieces), maxLength, size: 'max' });
const words = (text: string) => text.split('¦');

const XML = words(
  '<a>¦</a>¦<a/>¦<p:b ¦<b ¦>¦/>¦ c="1"¦ c=\'>\'¦ xmlns="u"¦ xmlns:p="v"¦ xmlns:__proto__="w"¦<__proto__:c/>¦<!--¦-->¦' +
    '<![CDATA[¦]]>¦<?pi ¦?>¦&amp;¦&#13;¦&constructor;¦&¦<¦"¦\r¦\n¦ ¦é¦<!DOCTYPE a [',
);

function attempt<T>(own: new (...args: never[]) => Error, work: () => T): T | Error {
  try {
    return work();
  } catch (error) {
    if (error instanceof own) return error;
    throw error;
  }
}

test('SIP: a head that has ended is read or refused, and a request can be answered', () => {
  const pieces = words('\r\n¦\n¦\r¦ ¦\t¦Via: a¦To: ¦t:¦l: 0¦;tag=¦"¦\\¦<¦>¦,¦:¦sip:a@[::1]¦\0¦é¦\u2028');
  const holds = fc.property(runOf(pieces, 20), fc.constantFrom('\r\n', '\n'), (fields, end) => {
    const text = `OPTIONS sip:a SIP/2.0${end}${fields}${end}${end}`;
    const read = attempt(sip.SipSyntaxError, () => new sip.SipFramer(1000).push(Buffer.from(text)).next().value);
    const request = read.head ?? read.message;
    expect(request.method).toBe('OPTIONS');
    for (const [, value] of request.headers) sip.parseSipUri(sip.parseAddress(value).uri);
    expect(sip.writeMessage(sip.responseTo(request, 400))).toMatch(/^SIP\/2\.0 400 /);
  });
  fc.assert(holds, runs(1500));
});

test('WKB: any run of headers, counts and numbers', () => {
  const integer = (value: number) => Buffer.from(Uint32Array.of(value).buffer).toString('hex');
  const headers = [1, 2, 3, 4, 5, 6, 7, 9, 12, 1001, 3003, 4001].map((type) => `01${integer(type)}`);
  const pieces = [...headers, ...[0, 1, 1, 2, 2 ** 32 - 1].map(integer), '00'.repeat(16), 'ff'.repeat(16)];
  const holds = fc.property(fc.constantFrom(...headers), runOf(pieces, 12), fc.nat(40), (first, rest, depth) => {
    const bytes = Buffer.from(`01${integer(7)}${integer(1)}`.repeat(depth) + first + rest, 'hex');
    const read = attempt(GeoPackageError, () => toGeometry(readWkb(bytes, 0)));
    expect(read instanceof Error ? read.message : read.type).toMatch(/^The geometry |^(Multi)?(Point|Line|Poly)|^Geom/);
  });
  fc.assert(holds, runs(2000));
});

test('XML: the measure and the root tag take any text, and the scanner agrees on what is well-formed', () => {
  const holds = fc.property(runOf(XML, 6), (inside) => {
    expect(xmlExcess(inside)).toBeUndefined();
    scanRootTag(inside);
    const xml = `<r>${inside}</r>`;
    const expected = attempt(XmlSyntaxError, () => withDocument(xml, ({ root }) => copyElement(root)));
    if (!(expected instanceof Error)) expect(scanXml(xml)).toEqual(expected);
  });
  fc.assert(holds, runs(2000));
});

test('example finding: every finding is on a line of the text', async () => {
  const pieces = words(
    '\n¦\n¦\n```\n¦`¦<pre>¦</pre>¦<html>¦<?xml version="1.0"?>¦{¦}¦[¦]¦"a":¦"transactions":¦null¦,¦“¦…¦/*¦\t¦> ¦- ¦' +
      '\nopenapi: 3.0.3\n¦\npaths:¦\n  /a/{b}:¦\n    get:¦\n      parameters:¦ 1¦ &x¦ *x¦ $ref: "#/a"¦' +
      'GET /SpatialInterface/v1/transactions?¦http://example.com/¦limit=¦constructor¦%',
  );
  const holds = fc.asyncProperty(runOf([...pieces, ...XML], 30), async (body) => {
    const { examples, text } = await judgeExamples(Buffer.from(`\n${body}`), { path: 'spec' });
    const lines = examples.flatMap((example) => [example, ...example.findings]).map(({ line }) => line);
    expect(lines.filter((line) => !(line >= 1 && line <= text.split('\n').length))).toEqual([]);
  });
  await fc.assert(holds, runs(300));
});

test('OpenAPI examples: any value may stand where an object or a list should', async () => {
  const holds = fc.asyncProperty(fc.jsonValue({ maxDepth: 2 }), fc.nat(4), async (value, depth) => {
    const keys = ['/a/{b}', 'get', 'parameters', '0'].slice(0, depth);
    const paths = keys.reduceRight((inner, key) => (key === '0' ? [inner] : { [key]: inner }), value);
    const text = `openapi: 3.0.3\npaths: ${JSON.stringify(paths)}\n`;
    const { examples } = await judgeExamples(Buffer.from(text), { path: 'spec' });
    expect(examples[0].findings).not.toEqual([]);
  });
  await fc.assert(holds, runs(15));
});
