import { expect, test } from 'vitest';
import { copyElement, withDocument } from '../../formats/xml/parse.js';
import { scanRootTag, scanXml } from '../../formats/xml/scan.js';
import { ALL_EDITIONS, datasetXml } from '../support/s124-warnings.js';

test.each([
  '\uFEFF<?xml version="1.0"?>\n<!-- <b> -->\n<?pi <c> ?><a/>',
  '<a\r\n b = "1 >\r\n\t2&#10;&amp;lt;"\r\n c=\'"/\' xml:lang="en"\r\n>x\r\ny\rz&#13;<b\n/>\n<c ></c\n></a>',
  '<p:a xmlns:p="urn:p" xmlns="urn:d" p:x="1" y="2"><b xmlns=""><p:c p:z="" xmlns:p="urn:q"/></b><d/></p:a>',
  '<a>one<![CDATA[ <b>&amp;\r\n]]]]>two<!--> <c> -->three<?pi ?>&#x1F600;&#065;&quot;<é>ü</é></a>',
  ...ALL_EDITIONS.map((edition) => datasetXml(edition).replaceAll('><', '>\n<')),
])('the scanner builds the same tree as the parser: %#', (xml) => {
  expect(scanXml(xml)).toEqual(withDocument(xml, ({ root }) => copyElement(root)));
});

test('the root tag can be read from text that is not well-formed', () => {
  expect(scanRootTag('<a xmlns="urn:a" b="&#x110000;"><c></a')?.namespace).toBe('urn:a');
  expect(scanRootTag('<!-- never closed <a>')).toBeUndefined();
});
