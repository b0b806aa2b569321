import { describe, expect, test } from 'vitest';
import { warningDataset } from '../../fixtures/s124/datasets.js';
import { sampleWarnings } from '../../fixtures/s124/samples.js';
import { judgeXml } from '../../formats/judging/xml.js';
import { judgeS124 } from '../../formats/s124/judge.js';
import { messageElement } from '../../formats/s124/message.js';
import { toXml, toXmlDocument } from '../../formats/xml/index.js';
import { ALL_EDITIONS, AWKWARD, datasetXml, WARNINGS } from '../support/s124-warnings.js';

const findings = (xml: string, partial = false) => judgeS124(xml, { partial })!.findings;
const rules = (xml: string, partial = false) => findings(xml, partial).map(({ rule }) => rule);
const lineOf = (xml: string, text: string) => xml.slice(0, xml.lastIndexOf(text)).split('\n').length;

const point = datasetXml('2.0');
const polygon = datasetXml('2.0', WARNINGS.polygon);
const cancelling = datasetXml('2.0', WARNINGS.cancellation);
const inPart = (markup: string) => point.replace('<header', `${markup}<header`);
const at = (position: string, xml = point) => xml.replace(/(?<=<gml:pos>)[^<]*/, position);
const date = (name: string) => `<${name}><S100:date>2031-03-04</S100:date></${name}>`;
const range = (...ends: string[]) => inPart(`<fixedDateRange>${ends.map(date).join('')}</fixedDateRange>`);
const name = (language: string) => `<featureName><language>${language}</language><name>A</name></featureName>`;
const arcrole = (end: string) => point.replace('<header', `<header xlink:arcrole="http://example.org/${end}"`);
const general = (markup: string, xml = point) => xml.replace('code="5">Other Hazards', markup);
const detail = (text: string) => point.replace('</information>', `$&<navwarnTypeDetails>${text}</navwarnTypeDetails>`);
const charts = '<affectedChartPublications><language>eng</language></affectedChartPublications>';

const MISSING: [string, string][] = [
  ['S124_Dev0103', point.replace('<intService>false</intService>', '')],
  ['S124_Dev0115', inPart(name('fra'))],
  ['S124_Dev0116', point.replace('<information><language>eng', '<information><language>fra')],
  ['S124_Dev0124', datasetXml('2.0', WARNINGS.emptyBulletin).replace('OnHand>true', 'OnHand>false')],
  ['S124_Dev0127', range('dateStart')],
  ['S124_Dev0128', range('dateEnd')],
  ['S124_Dev0132', point.replace(/<header[^>]*>/g, '')],
  ['100_0178', point.replace('href="#', 'href="#x')],
  ['100_0180', point.replace(/ srsName="[^"]*"/g, '')],
  ['dangling-link', datasetXml('cs0').replace('href="#', 'href="#x')],
  ['open-ring', polygon.replace('54 4 50 0<', '54 4 51 0<')],
  ['coordinates', polygon.replace('54 4 50 0<', '54 4 50<')],
  ['s124-preamble', point.replace(/<NavwarnPreamble.*<\/NavwarnPreamble>/, '')],
  ['s124-root', '<References xmlns="http://www.iho.int/S124/gml/2.0"/>'],
];
const WRONG: [string, string][] = [
  ['xsd', point.replace('2031-03-04T00:00:00Z', '20310304T000000Z')],
  ['S124_Dev0100', at('57 10.25')],
  ['S124_Dev0101', point.replace('Keep clear.', 'x'.repeat(52_000))],
  ['S124_Dev0102', point.replace('part.1"', 'part.0"')],
  ['S124_Dev0105', point.replace('Number>7', 'Number>007')],
  ['S124_Dev0105', at('56.1234567 10.250')],
  ['S124_Dev0106', arcrole('areaAffected')],
  ['S124_Dev0107', point.replace('<header', '<impacts')],
  ['S124_Dev0108', arcrole('friendship')],
  ['S124_Dev0109', point.replace('<header', '<footer')],
  ['S124_Dev0110', point.replace('.preamble"/>', '.part.1"/>')],
  ['S124_Dev0111', arcrole('areaAffected/header')],
  ['S124_Dev0112', point.replace('<year>2031', '<year>soon')],
  ['S124_Dev0113', point.replace('UTF-8', 'ISO-8859-1')],
  ['S124_Dev0114', inPart(name('eng') + name('fra'))],
  ['S124_Dev0117', point.replaceAll('/4326', '/3857')],
  ['S124_Dev0118', point.replace('.GML', '.xml')],
  ['S124_Dev119', at('57 10.25')],
  ['S124_Dev120', point.replaceAll('NavwarnPart', 'Wreck')],
  ['S124_Dev121', inPart('<colour>red</colour>')],
  ['S124_Dev121', general('code="99">Other Hazards')],
  ['S124_Dev0122', inPart('<year>2031</year>')],
  ['S124_Dev0123', cancelling.replace('OnHand>false', 'OnHand>true')],
  ['S124_Dev0125', point.replace('<year>2031</year>', '$&$&')],
  ['S124_Dev0126', range('dateEnd', 'dateStart')],
  ['S124_Dev0129', polygon.replace('50 0 50 4', '50 0 50 0.00001 50 4')],
  ['S124_Dev0130', general('code="12">Piracy or Robbery', detail('Light Unlit'))],
  ['S124_Dev0131', at('56.12345671 10.25')],
  ['S124_Dev0133', general('code="other">other: Whales')],
  ['S124_Dev0134', detail('other: Whales')],
  ['S124_Dev0135', point.replace('intService>false', 'intService>true')],
  ['S124_Dev0136', datasetXml('2.0', { ...WARNINGS.point, cancellation: Date.UTC(2031, 3, 16) })],
  ['S124_Dev0137', point.replace('Number>7', 'Number>0')],
  ['S124_Dev0138', general('>Health Advisories').replace('<generalArea>', `${charts}$&`)],
  ['100_0172', point.replace('href="#', 'href="')],
  ['100_0181', point.replace(/srsName="[^"]*"/, 'srsName="EPSG:4326"')],
  ['100_0183', at('95 200')],
  ['outside-envelope', at('57 10.25', datasetXml('stm'))],
  ['swapped-axes', at('10.25 56.1234567')],
  ['time-zone', point.replace('00:00:00Z', '00:00:00')],
  ['year-as-number', cancelling.replace('Number>1<', 'Number>2031<')],
];

describe('datasets', () => {
  test.each(ALL_EDITIONS)('what we build in edition %s has no finding', (edition) => {
    for (const warning of [...Object.values(WARNINGS), AWKWARD, ...sampleWarnings(Date.UTC(2031, 0, 20), edition)]) {
      expect(findings(datasetXml(edition, warning))).toEqual([]);
    }
  });

  test.each([...MISSING, ...WRONG])('%s fires', (rule, xml) => {
    const finding = findings(xml).find((each) => each.rule === rule);
    expect(finding?.line).toBeGreaterThan(0);
    if (rule !== 'xsd') expect(finding?.hint).toBeTruthy();
    if (/^(S124|100)_/.test(rule)) expect(finding?.level).toBe('warning');
  });

  test.each(MISSING)('%s is silent when parts were left out on purpose', (rule, xml) => {
    expect(rules(xml, true)).not.toContain(rule);
  });

  test('values at the edge of a rule are lawful', () => {
    expect(rules(point.replace('00:00:00Z', '00:00:00-03:30'))).toEqual([]);
    expect(rules(datasetXml('2.0', { ...WARNINGS.point, cancellation: Date.UTC(2031, 3, 15) }))).toEqual([]);
    expect(rules(arcrole('navwarnPreambleContent/header'))).toEqual([]);
    expect(rules(general('code="1">Aids to Navigation Changes', detail('Light Unlit')))).toEqual([]);
  });

  test('swapped axes are an error only when that is certain', () => {
    const level = (xml: string) => findings(xml).find(({ rule }) => rule === 'swapped-axes')?.level;
    expect(level(at('10.25 56.1234567'))).toBe('warning');
    expect(level(at('120 30'))).toBe('error');
    expect(level(at('10.25 56.12').replace('Keep clear.', '56-07.4N 010-15.0E'))).toBe('error');
  });

  test('UTF-16 is read, and reported', () => {
    const bytes = Buffer.from(`\uFEFF${point.replace(/^<\?.*\?>/, '')}`, 'utf16le');
    expect(judgeXml(bytes, {}).findings.map(({ rule }) => rule)).toEqual(['S124_Dev0113']);
  });

  test('other documents are left alone, even broken ones', () => {
    expect(judgeS124('<feed><open></feed>', {})).toBeUndefined();
    expect(judgeS124('', {})).toBeUndefined();
  });
});

describe('messages', () => {
  const dataset = warningDataset('2.0', WARNINGS.point);
  const message = toXmlDocument(
    messageElement({
      id: '1',
      operation: 'getWarnings',
      issued: 0,
      properties: [{ type: 0, key: 'Count', value: '2' }],
      signatureValue: 'AAAA',
      signatureReference: 'ecdsa',
      datasets: [{ verbatim: toXml(dataset) }, { verbatim: toXml(dataset) }],
    }),
  ).replaceAll('><', '>\n<');

  test('two datasets may share ids, and may inherit their namespaces', () => {
    const gml = ' xmlns:gml="http://www.opengis.net/gml/3.2"';
    expect(judgeS124(message, {})).toMatchObject({ kind: 's124-message', findings: [] });
    expect(findings(message.replaceAll(gml, '').replace('<composedOf', `$&${gml}`))).toEqual([]);
  });

  test("a dataset's findings are on the message's own lines", () => {
    const xml = message.replace(/(.*)<year>2031/s, '$1<year>soon').replaceAll(' xmlns:', '\n xmlns:');
    expect(findings(xml).find(({ rule }) => rule === 'xsd')?.line).toBe(lineOf(xml, 'soon'));
  });

  test.each([
    ['xsd', /<messageID>.*/, ''],
    ['s124-signature', /<digitalSignatureValue>.*/, ''],
  ])('%s reports a missing field, unless the message is partial', (rule, from, to) => {
    expect(rules(message.replace(from, to))).toEqual([rule]);
    expect(rules(message.replace(from, to), true)).toEqual([]);
  });

  test.each([
    ['s124-property', '<value>2', '<value>two'],
    ['s124-signature', 'AAAA', 'to do!'],
    ['s124-root', '<composedOf>', '<composedOf><Other/>'],
  ])('%s fires', (rule, from, to) => {
    expect(rules(message.replace(from, to))).toEqual([rule]);
  });
});
