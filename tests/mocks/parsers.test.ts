/** The parsers that we wrote: each gives back what went in, and refuses anything else with its own error. */
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { multipartParts } from '../../formats/containers/multipart.js';
import { InputError } from '../../formats/errors.js';
import { decodeGeometry, encodeGeometry } from '../../formats/geopackage/geometry.js';
import { GeoPackageError } from '../../formats/geopackage/model.js';
import { copyElement, withDocument } from '../../formats/xml/parse.js';
import { scanRootTag, scanXml } from '../../formats/xml/scan.js';
import { DEFAULT_LIMITS } from '../../mocks/host/limits.js';
import { xmlExcess } from '../../mocks/host/xml-limits.js';
import { Exporting } from '../../mocks/nena/si/reference/exporting.js';
import { History } from '../../mocks/nena/si/reference/history.js';
import { TransactionIds } from '../../mocks/nena/core/transaction-ids.js';
import { SiRefusal } from '../../mocks/nena/si/reference/refusal.js';
import { tempFile } from '../support/folders.js';

const RUNS = { seed: 1, numRuns: 200 };
const madeOf = (...pieces: string[]) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 8 });

async function throwsOnly(own: new (...args: never[]) => Error, work: () => unknown) {
  try {
    await work();
  } catch (error) {
    expect(error).toBeInstanceOf(own);
  }
}

test('transactionIdsList', async () => {
  const log = [8, 9, 10, 11, 12].map((number) => ({ number }));
  const context = { limits: DEFAULT_LIMITS };
  const exporting = new Exporting(context, new History(context, { log }, new TransactionIds()));
  const select = (list: string) => exporting.select(list);
  const id = fc.integer({ min: 8, max: 12 });
  const term = fc.array(id, { minLength: 1, maxLength: 2 }).map((ends) => ends.sort((a, b) => a - b));
  const selects = fc.property(fc.array(term, { minLength: 1 }), (terms) => {
    const named = log.filter(({ number }) => terms.some((ends) => ends[0] <= number && number <= ends.at(-1)!));
    expect(select(terms.map((ends) => ends.join(':')).join(';'))).toEqual(named);
  });
  fc.assert(selects, RUNS);
  const junk = madeOf('8', '12', ':', ';', '-', ' ', '\0', '9999999999');
  await fc.assert(
    fc.asyncProperty(junk, (list) => throwsOnly(SiRefusal, () => select(list))),
    RUNS,
  );
});

test('geometry blobs', async () => {
  const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
  const shape = (type: string, coordinates) => coordinates.map((coordinates) => ({ type, coordinates }));
  const geometry = fc.constantFrom(2, 3).chain((length) => {
    const point = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), {
      minLength: length,
      maxLength: length,
    });
    const [line, rings] = [some(point), some(some(point))];
    const simple = fc.oneof(
      shape('Point', point),
      ...['MultiPoint', 'LineString'].map((type) => shape(type, line)),
      ...['MultiLineString', 'Polygon'].map((type) => shape(type, rings)),
      shape('MultiPolygon', some(rings)),
    );
    return fc.oneof(
      simple,
      some(simple).map((geometries) => ({ type: 'GeometryCollection', geometries })),
    );
  });
  const holds = fc.asyncProperty(geometry, fc.nat(), fc.nat(255), async (original, place, byte) => {
    const blob = encodeGeometry(original);
    expect(decodeGeometry(blob)).toEqual(original);
    expect(() => decodeGeometry(blob.subarray(0, place % blob.length))).toThrow(GeoPackageError);
    blob[place % Math.min(blob.length, 60)] = byte;
    await throwsOnly(GeoPackageError, () => decodeGeometry(blob));
  });
  await fc.assert(holds, RUNS);
});

const attribute = madeOf('x', ' ', '\t', '\r\n', '/>', "'", '&amp;', '&#10;', 'é');
const text = madeOf(
  'x',
  ' ',
  '\n',
  '\r\n',
  '>',
  '"',
  '😀',
  '&lt;',
  '&#x41;',
  '<![CDATA[<a>&]]>',
  '<!--<a>"-->',
  "<?pi <a>'?>",
);
const { tree } = fc.letrec((tie) => ({
  tree: fc
    .tuple(
      fc.constantFrom('a', 'p:b', 'é'),
      fc.subarray([' xmlns="urn:d"', "\nxmlns:p = 'urn:q'", ' xml:lang="en"']),
      attribute,
      fc.array(fc.oneof({ maxDepth: 3 }, text, tie('tree')), { maxLength: 3 }),
    )
    .map(([name, others, value, children]) => {
      const start = `<${name}${others.join('')} p:k="${value}"`;
      return children.length > 0 ? `${start}>${children.join('')}</${name} >` : `${start}/>`;
    }),
}));
const document = tree.map((xml) => `<r xmlns:p="urn:p">${xml}</r>`);

test('the XML scanner agrees with libxml2, and reads a root tag from any start of a document', () => {
  const holds = fc.property(document, fc.nat(30), (xml, cut) => {
    expect(scanXml(xml)).toEqual(withDocument(xml, ({ root }) => copyElement(root)));
    expect(scanRootTag(xml.slice(0, cut + 2))?.name).toBe('r');
  });
  fc.assert(holds, RUNS);
});

test('the measure of XML depth is exact, in UTF-8 and UTF-16', () => {
  const depthOf = ({ elements }) => 1 + Math.max(0, ...elements.map(depthOf));
  const holds = fc.property(document, fc.constantFrom('utf8', 'utf16le'), (xml, encoding) => {
    const [depth, bytes] = [depthOf(scanXml(xml)), Buffer.from(`\uFEFF${xml}`, encoding)];
    expect(xmlExcess(bytes, { ...DEFAULT_LIMITS, xmlDepth: depth })).toBeUndefined();
    expect(xmlExcess(bytes, { ...DEFAULT_LIMITS, xmlDepth: depth - 1 })).toContain('xmlDepth');
  });
  fc.assert(holds, RUNS);
});

test('multipart bodies', async () => {
  async function read(body: string) {
    const parts = [];
    for await (const part of multipartParts(tempFile('body', body), 'edge')) {
      parts.push([part.name, (await buffer(part.content())).toString()]);
    }
    return parts;
  }
  const content = madeOf('x', '\0', 'é', '\r\n', '--', '\r\n--edg', '\r\n--edgeX', 'y'.repeat(65_480));
  const holds = fc.asyncProperty(fc.array(content, { minLength: 1, maxLength: 3 }), fc.nat(), async (contents, cut) => {
    const parts = contents.map((each, index) => `--edge\r\nContent-ID: ${index}\r\n\r\n${each}\r\n`);
    const body = `${parts.join('')}--edge--`;
    expect(await read(body)).toEqual(contents.map((each, index) => [`${index}`, each]));
    await expect(read(body.slice(0, cut % body.length))).rejects.toThrow(InputError);
  });
  await fc.assert(holds, { ...RUNS, numRuns: 40 });
});
