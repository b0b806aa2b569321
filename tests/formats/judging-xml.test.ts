import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sampleRecords } from '../../fixtures/mise/samples.js';
import { judgeXml } from '../../formats/judging/xml.js';
import { ATOM, KML, MISE } from '../../formats/mise/namespaces.js';
import { PIDF } from '../../formats/pidf-lo/namespaces.js';
import { toXml } from '../../formats/xml/index.js';
import { tempFolder } from '../support/folders.js';

const found = (source, options = {}) => judgeXml(source, options).findings.map(({ rule, line }) => `${rule}@${line}`);
const xmlns = (names) =>
  Object.entries(names)
    .map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`)
    .join(' ');
const position = (id, pos) =>
  `<mda:Position><m:LocationPoint><gml:Point gml:id="${id}"><gml:pos>${pos}</gml:pos></gml:Point></m:LocationPoint></mda:Position>`;
const RECORD = `<posex:Message ${xmlns(MISE)} mda:securityIndicatorText="COI">
<mda:RecordIDURI>r1</mda:RecordIDURI>
<mda:Vessel><m:VesselAugmentation><m:VesselName>Ærø</m:VesselName></m:VesselAugmentation></mda:Vessel>
${position('a', '10 120')}
<mda:Position><mda:PositionDateTime><nc:DateTime>2025-01-01T00:00:00Z</nc:DateTime></mda:PositionDateTime></mda:Position>
</posex:Message>`;
const set = (size, ...records) => `<mise-recordset pageElements="${size}">\n${records.join('\n')}</mise-recordset>`;
const VERSION =
  '<MISEInterface><Name>P</Name><MajorVersion>1</MajorVersion><MinorVersion>0</MinorVersion></MISEInterface>';
const HEAD = '<title>t</title><updated>2025-01-01T00:00:00Z</updated><link href="https://example.com/"/>';
const FEED = `<feed xmlns="${ATOM}"><id>urn:x:1</id>${HEAD}<author><name>n</name></author>
<entry><id>r1</id>${HEAD}<summary>s</summary></entry></feed>`;
const OVERLAY = `<kml xmlns="${KML}"><Placemark><LinearRing>
<coordinates>120,10 121,10 121,11 120,10</coordinates></LinearRing></Placemark></kml>`;
const LOCATION = `<pidf:presence ${xmlns(PIDF)} entity="pres:a@example.com"><pidf:tuple id="t"><pidf:status><gp:geopriv><gp:location-info>
<gs:Circle srsName="urn:ogc:def:crs:EPSG::4326"><gml:pos>40 -100</gml:pos><gs:radius uom="urn:ogc:def:uom:EPSG::9001">5</gs:radius></gs:Circle>
<gml:Polygon srsName="urn:ogc:def:crs:EPSG::4326"><gml:exterior><gml:LinearRing><gml:posList>0 0 0 1 1 1 0 0</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon>
<ca:civicAddress><ca:country>US</ca:country><ca:RD>Elm</ca:RD></ca:civicAddress>
</gp:location-info><gp:usage-rules/></gp:geopriv></pidf:status></pidf:tuple></pidf:presence>`;
const CLEAN = {
  'mise-record': RECORD,
  'mise-recordset': set(2, RECORD, RECORD),
  'mise-version': VERSION,
  atom: FEED,
  kml: OVERLAY,
  'pidf-lo': LOCATION,
};

test.each(Object.entries(CLEAN))('a clean %s has no findings', (kind, text) => {
  expect(judgeXml(text, {})).toMatchObject({ kind, findings: [] });
});

test('the sample records of every type have no findings', () => {
  expect(sampleRecords(0).flatMap((record) => found(toXml(record)))).toEqual([]);
});

describe('something left out is reported, unless the document is partial', () => {
  test.each([
    ['mise-record', /<mda:RecordIDURI>.*/, ['mise-record-id@1']],
    ['mise-record', / mda:security\S*"/, ['mise-markings@1']],
    ['mise-recordset', /<posex:Message[^]*?<\/posex:Message>/, ['mise-page-elements@1']],
    ['mise-version', '<Name>P</Name>', ['xsd@1']],
    ['atom', '<summary>s</summary>', ['mise-feed@2']],
    ['atom', '<title>t</title>', ['atom-metadata@1']],
    ['atom', /<author>.*/, ['atom-metadata@2']],
    ['kml', / 120,10(?=<)/, ['open-ring@2']],
    ['pidf-lo', / entity=".*?"/, ['pidf-entity@1']],
    ['pidf-lo', '<gp:usage-rules/>', ['pidf-geopriv@1']],
    ['pidf-lo', /<gs:radius.*radius>/, ['pidf-shape@2']],
    ['pidf-lo', / 0 0(?=<)/, ['open-ring@3']],
  ])('%s without %s', (kind, part, expected) => {
    const text = CLEAN[kind].replace(part, '');
    expect(found(text)).toEqual(expected);
    expect(found(text, { partial: true })).toEqual([]);
  });
});

test.each([
  ['mise-record', '10 120', '120 10', ['swapped-axes@4']],
  ['mise-record', '10 120', '10 190', ['coordinate-range@4']],
  ['mise-record', '10 120', '10', ['coordinates@4']],
  ['mise-record', '00Z', '00', ['time-zone@5']],
  ['mise-record', '</posex', `${position('a', '1 1')}</posex`, ['xsd@6', 'duplicate-id@6']],
  ['mise-record', /VesselName/g, 'VeselName', ['xsd@3']],
  ['mise-record', 'position/exchange', 'noa/exchange', ['no-schema@1']],
  ['mise-recordset', '</mise-', '<x:y xmlns:x="urn:x"/></mise-', ['mise-page-elements@1', 'mise-record-type@13']],
  ['atom', '00Z', '00', ['atom-date@1']],
  ['atom', 'urn:x:1', 'one', ['atom-id@1']],
  ['atom', '<summary', '<summary type="text/xml"', ['atom-text@2']],
  ['kml', '121,11', '11,121', ['swapped-axes@2']],
  ['pidf-lo', '4326', '4979', ['pidf-crs@2']],
  ['pidf-lo', '9001', '9002', ['pidf-unit@2']],
  ['pidf-lo', '40 -100', '-100 40', ['swapped-axes@2']],
  ['pidf-lo', '>US<', '>USA<', ['pidf-civic@4']],
  ['pidf-lo', /ca:RD/g, 'ca:Road', ['pidf-civic@4']],
])('%s with %s as %s is reported, even when partial', (kind, from, to, expected) => {
  for (const partial of [false, true]) expect(found(CLEAN[kind].replace(from, to), { partial })).toEqual(expected);
});

test('a position update needs no id, but a record in a set does', () => {
  const update = RECORD.replace(/<mda:(RecordIDURI|Vessel)>.*/g, '');
  expect(found(update)).toEqual([]);
  expect(found(set(1, update))).toEqual(['mise-record-id@2']);
});

test('a recordset holds 250 records at most', () => {
  expect([250, 251].map((size) => found(set(size, ...Array(size).fill(RECORD))))).toEqual([[], ['mise-batch-size@1']]);
});

test('another root is judged by a schema from the folder, or else only warned about', () => {
  const schemas = tempFolder();
  writeFileSync(
    join(schemas, 'n.xsd'),
    '<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:n"><element name="n" type="int"/></schema>',
  );
  const text = '<n xmlns="urn:n">x</n>';
  expect(found(text)).toEqual(['no-schema@1']);
  expect(judgeXml(text, { schemas })).toMatchObject({
    kind: 'xml',
    schema: { source: 'official' },
    findings: [{ rule: 'xsd', message: "Element 'n': 'x' is not a valid value of the type 'xs:int'." }],
  });
});

describe('files as people save them', () => {
  const saved = (encoding) =>
    `<?xml version="1.0" encoding="${encoding}"?>\n${RECORD.replace('COI', 'Æ').replace('10 120', '120 10')}`;
  const plain = saved('UTF-8');

  test.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${plain}`)],
    ['UTF-16', Buffer.from(`\uFEFF${saved('UTF-16')}`, 'utf16le')],
    ['UTF-16 that still says UTF-8', Buffer.from(`\uFEFF${plain}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(plain, 'utf16le').swap16()],
    ['Latin-1', Buffer.from(saved('ISO-8859-1'), 'latin1')],
    ['CRLF', Buffer.from(plain.replaceAll('\n', '\r\n'))],
    ['other prefixes', plain.replace(/(<\/?|xmlns:| )mda(?=[:=])/g, '$1q')],
    ['comments and CDATA', plain.replace('120 10', '<![CDATA[120]]><!-- <!DOCTYPE --> 10')],
  ])('%s changes nothing', (_, source) => {
    expect(found(source)).toEqual(['mise-markings@2', 'swapped-axes@5']);
    expect(judgeXml(source, {})).toEqual(judgeXml(plain, {}));
  });

  test('windows-1252 is not read as Latin-1', () => {
    const bytes = Buffer.from(saved('windows-1252').replace('Æ', '\x80'), 'latin1');
    expect(judgeXml(bytes, {}).findings[0].message).toContain('"€"');
  });

  test.each([
    [Buffer.from(RECORD, 'latin1'), 3, /No encoding is declared/],
    [Buffer.from(plain, 'latin1'), 2, /says UTF-8, but/],
    [Buffer.from(saved('UTF-16')), 1, /says UTF-16, but/],
    [Buffer.from(saved('ISO-8859-1')), 1, /bytes are UTF-8/],
    [Buffer.from(saved('ANSI'), 'latin1'), 1, /"ANSI" is unknown/],
    [`\n${plain}`, 2, /white space before/],
    [RECORD.replace('"a"', '“a”'), 4, /curly quotes/],
    ['<!-- <!DOCTYPE -->\n<a></b>', 2, /mismatch/],
    [RECORD.replace('r1', 'a&b'), 2, /an & starts/],
    [`\n<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>`, 2, /DOCTYPE/],
  ])('the cause is named, with a hint (%#)', (source, line, message) => {
    expect(judgeXml(source, {}).findings[0]).toMatchObject({
      line,
      message: expect.stringMatching(message),
      hint: expect.any(String),
    });
  });

  test('an empty file is a finding', () => expect(found(new Uint8Array())).toEqual(['well-formed@1']));
});
