import fc from 'fast-check';
import { expect, test } from 'vitest';
import { element, loadSchema, parseXml, toXml, toXmlDocument, validateXml } from '../../formats/xml/index.js';
import { tempFile } from '../support/folders.js';

test('any text survives writing and parsing, as content and as an attribute', () => {
  const unit = fc.constantFrom(...`a <>&"'\t\n\ré😀\u0085\u2028`, ']]>', '&amp;', '&#10;', '$&', '<!--', 'true', '007');
  const roundTrip = (value: string, content: string) => {
    const root = parseXml(toXmlDocument(element('a', { value }, element('b', {}, content))));
    expect([root.attribute('value'), root.first('b')?.children.join('')]).toEqual([value, content]);
    expect(toXml(parseXml(toXml(root)))).toBe(toXml(root));
  };
  fc.assert(fc.property(fc.string({ unit }), fc.string({ unit }), roundTrip), { seed: 1, numRuns: 300 });
});

test('a character that XML cannot hold is replaced', () => {
  expect(parseXml(toXml(element('a', {}, 'x\0\x1b\ud800'))).text).toBe('x\ufffd\ufffd\ufffd');
});

test('an element keeps its namespaces away from its ancestors, and is found by them', () => {
  const root = parseXml('<r xmlns="urn:d" xmlns:p="urn:p"><?pi?><p:a p:k="1"><b/><c xmlns=""/></p:a></r>');
  const moved = parseXml(toXml(element('w', { xmlns: 'urn:w' }, root.elements)));
  expect(moved.descendants().map(({ namespace }) => namespace)).toEqual(['urn:p', 'urn:d', '']);
  expect(moved.first('q:a', { q: 'urn:p' })?.attribute('q:k', { q: 'urn:p' })).toBe('1');
  expect([moved.all('//b').length, moved.all('//*:b').length]).toEqual([0, 1]);
});

const declared = (encoding: string) => `<?xml version="1.0" encoding="${encoding}"?><a>Åé</a>`;

test.each([
  ['UTF-8 with a byte-order mark', Buffer.from(`\ufeff${declared('UTF-8')}`)],
  ['UTF-16LE', Buffer.from(`\ufeff${declared('UTF-16')}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${declared('UTF-16')}`, 'utf16le').swap16()],
  ['ISO-8859-1', Buffer.from(declared('ISO-8859-1'), 'latin1')],
  ['windows-1252', Buffer.from(declared('windows-1252'), 'latin1')],
  ['a string, whatever it declares', declared('ISO-8859-1')],
])('reads %s', (_, source) => {
  expect(parseXml(source).text).toBe('Åé');
});

test.each([
  ['\n<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', 'line 2: a DOCTYPE is not allowed'],
  [Buffer.from('\ufeff<!DOCTYPE a><a/>', 'utf16le'), 'line 1: a DOCTYPE is not allowed'],
  ['', 'line 1: the document is empty'],
  ['<a>\n<b>\n</a>', 'line 3: '],
  ['<p:a/>', 'line 1: '],
  [Buffer.from('<a>é</a>', 'latin1'), 'line 1: '],
  ['<a>'.repeat(5000) + '</a>'.repeat(5000), 'line 1: '],
])('refuses bad document %#, naming the line', (source, message) => {
  expect(() => parseXml(source)).toThrow(message);
});

test('a DOCTYPE inside text is only text', () => {
  expect(parseXml('<a><![CDATA[<!DOCTYPE html>]]></a>').text).toBe('<!DOCTYPE html>');
});

test('each record of an envelope is validated by itself, with lines counted from the top', () => {
  const xsd = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="n"><complexType>
    <attribute name="id" type="ID"/><attribute name="size" type="int"/></complexType></element></schema>`;
  const schema = loadSchema(tempFile('n.xsd', xsd));
  const source = '<set>\n<n id="a"/>\n<n id="a"/>\n\n<n size="big"/>\n</set>';
  const { problems } = validateXml(source, (each) => (each.is('n') ? schema : undefined));
  expect(problems).toEqual([{ line: 5, message: expect.stringContaining("'big'") }]);
});
