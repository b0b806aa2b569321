/** The nena-dr suite and the mock both judge messages by our dr.openapi.json, so it is compared with NENA's own file. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { GIS_PROBLEMS, GIS_REPORT, PUBLISHED_TOKENS } from '../../formats/nena/discrepancy.js';
import { schemaPath } from '../../schemas/index.js';

const read = (file: string) => parse(readFileSync(file, 'utf8'));
const nena = read(join(process.env.PLUMBLINE_CORPUS!, 'nena/openapi/i3-discrepancy-reports.yaml'));
const ours = read(schemaPath('nena/dr.openapi.json'));

const sorted = (values: string[] = []) => [...new Set(values)].sort();
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value)]));

/** A message's own members, without those that it inherits. Of alternatives, NENA's form is the first. */
function membersOf(api, name: string) {
  const follow = (schema) => (schema.$ref ? api.components.schemas[schema.$ref.split('/').at(-1)] : schema);
  const named = api.components.schemas[name];
  const { required, anyOf, properties } = named.allOf?.at(-1) ?? named;
  const otherSpellings = api === ours ? [...PUBLISHED_TOKENS.values()] : [];
  return {
    required: sorted([...required, ...(anyOf?.[0].required ?? [])]),
    properties: mapValues(properties, (property) => {
      const { type, format, enum: tokens } = follow(property).anyOf?.[0] ?? follow(property);
      return { type, format, tokens: sorted(tokens).filter((token) => !otherSpellings.includes(token)) };
    }),
  };
}

const OTHER_TIME_STAMP = { discrepancyReportSubmittalTimeStamp: { type: 'string', format: 'date-time', tokens: [] } };

test.each([
  ['Report', 'DiscrepancyReport', OTHER_TIME_STAMP],
  ['GisReport', 'GisDiscrepancyReport', { reportType: { type: 'string', tokens: [GIS_REPORT] } }],
  ['Receipt', 'DiscrepancyReportResponse', {}],
  ['Status', 'StatusUpdate', {}],
  ['Resolution', 'DiscrepancyResolution', {}],
])("our %s has the members of NENA's %s", (ourName, theirName, added) => {
  const { required, properties } = membersOf(nena, theirName);

  expect(membersOf(ours, ourName)).toEqual({ required, properties: { ...properties, ...added } });
});

test("the problems that the suite reports are NENA's", () => {
  expect(GIS_PROBLEMS).toEqual(membersOf(nena, GIS_REPORT).properties.problem.tokens);
});

test("our operations have NENA's parameters and statuses", () => {
  const outline = (api, path: string) =>
    mapValues(api.paths[path], ({ parameters = [], responses }) => ({
      parameters: parameters.map(({ name, required }) => [name, required]),
      statuses: Object.keys(responses),
    }));

  for (const path of ['/Reports', '/StatusUpdates', '/Resolutions'])
    expect(outline(ours, path), path).toEqual(outline(nena, path));
});
