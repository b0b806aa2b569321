import { describe, expect, it } from 'vitest';
import { LOST } from '../../formats/lost/protocol.js';
import { flawsIn } from '../../formats/lost/structure.js';
import { parseXml } from '../../formats/xml/index.js';

const RESPONSE = `<findServiceResponse xmlns="${LOST.lost}" xmlns:x="urn:example:x">
  <mapping source="a.example" sourceId="7" lastUpdated="2030-01-01T00:00:00Z" expires="NO-CACHE">
    <displayName xml:lang="fr-CA">Police</displayName>
    <service>urn:service:sos</service>
    <uri>sip:a@a.example</uri>
    <serviceNumber>911</serviceNumber>
  </mapping>
  <warnings source="a.example"><serviceSubstitution/></warnings>
  <path><via source="a.example"/></path>
  <locationUsed id="a"/>
</findServiceResponse>`;

const subjectsAfter = (from, to) => {
  expect(RESPONSE).toMatch(from);
  return flawsIn(parseXml(RESPONSE.replace(from, to))).map(({ subject }) => subject);
};

describe('the structure of a LoST answer', () => {
  it.each([
    ['NO-CACHE', ' 2030-01-01T00:00:00.000Z '],
    ['</mapping>', '<x:more a="1">text<uri/></x:more></mapping>'],
    ['<serviceSubstitution/>', '<locationValidationUnavailable message="No." xml:lang="en"/><x:more/>'],
    ['<path>', '<locationValidation><valid>A1</valid></locationValidation><path>'],
    ['<uri>', '<serviceBoundaryReference source="a.example" key="k"/><uri>'],
    ['sip:a@a.example', '<!-- note --><![CDATA[sip:a@a.example]]>'],
    ['xmlns:x=', 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:schemaLocation="a b" xmlns:x='],
    ['<locationUsed id="a"/>', ''],
  ])('allows %s to become %s', (from, to) => {
    expect(subjectsAfter(from, to)).toEqual([]);
  });

  it.each([
    [/<service>.*/, '', 'mapping/service'],
    ['urn:service:sos', '', 'service/text()'],
    [/<uri>.*/, '', 'mapping/uri'],
    ['00:00Z', '00:00', 'mapping/@lastUpdated'],
    ['01-01T', '02-30T', 'mapping/@lastUpdated'],
    ['NO-CACHE', '2030-01-01T00:00:00-05:00', 'mapping/@expires'],
    ['sourceId', 'constructor="1" sourceId', 'mapping/@constructor'],
    ['<uri>', '<service>urn:service:sos</service><uri>', 'mapping'],
    ['</mapping>', '<uri>tel:911</uri></mapping>', 'mapping'],
    ['</mapping>', 'stray</mapping>', 'mapping'],
    ['<uri>', '<serviceBoundary/><serviceBoundaryReference source="a.example" key="k"/><uri>', 'mapping'],
    [' xml:lang="fr-CA"', '', 'displayName/@xml:lang'],
    ['<serviceSubstitution/>', '<serviceSubstitution message="Other."/>', 'serviceSubstitution/@xml:lang'],
    ['<serviceSubstitution/>', '<locationProfileUnrecognized/>', 'locationProfileUnrecognized/@unsupportedProfiles'],
    ['<serviceSubstitution/>', '', 'warnings/*'],
    ['<via source="a.example"/>', '<via source="https://a.example/"/>', 'via/@source'],
    ['<via source="a.example"/>', '', 'path/via'],
  ])('objects when %s becomes "%s"', (from, to, subject) => {
    expect(subjectsAfter(from, to)).toEqual([subject]);
  });
});
