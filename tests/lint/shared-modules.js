/**
 * Every module that both a suite and a mock run, under the reason why that is safe. A mistake in shared code would make the
 * suite and the mock agree on a wrong answer, so nothing here may decide one that no outside tool or file confirms.
 */
const inFolder = (folder, ...names) => names.map((name) => `${folder}/${name}.ts`);

export const SHARED = {
  'Plain helpers, which know no specification': [
    ...inFolder('formats', 'errors', 'files', 'json', 'text', 'time', 'values'),
    ...inFolder('formats/limits', 'bounds', 'json', 'xml', 'zip'),
    ...inFolder('formats/judging', 'finding', 'places'),
    ...inFolder('schemas', 'index', 'stand-ins'),
  ],
  'Syntax and names, with no decision in them': [
    ...inFolder(
      'formats/xml',
      'index',
      'decode',
      'element',
      'parse',
      'scan',
      'schema',
      'schema-folder',
      'web-imports',
      'write',
    ),
    ...inFolder('formats', 'atom/namespaces', 'containers/zip', 'lost/protocol', 'openapi'),
    ...inFolder('formats/mise', 'namespaces', 'profiles', 'trust-fabric'),
    ...inFolder('formats/s124', 'message', 'model'),
    ...inFolder('formats/saml', 'assertion', 'attributes', 'namespaces'),
  ],
  'Sample data and certificates, which are input and no answer': [
    ...inFolder('fixtures', 'pki', 'mise/records'),
    ...inFolder('fixtures/nena', 'boundaries', 'county', 'plan', 'streets'),
    ...inFolder('fixtures/s124', 'datasets', 'drafts', 'parts'),
  ],
  'Held against GDAL in tests/interop/geopackage.test.ts': inFolder(
    'formats/geopackage',
    'geometry',
    'model',
    'query-plan',
    'reader',
    'schema',
    'sqlite',
    'table-writer',
    'wkb',
    'writer',
  ),
  "Held against NENA's template and registry in tests/interop/geopackage.test.ts": inFolder(
    'formats/nena',
    'fields',
    'layers',
  ),
  "Held against NENA's OpenAPI file in tests/interop/nena-dr-schema.test.ts": ['formats/nena/discrepancy.ts'],
  'Held against GDAL in tests/interop/nena-gaps.test.ts': ['formats/nena/areas.ts'],
  'Held against the official schemas and samples in tests/interop/pidf-lo.test.ts': inFolder(
    'formats/pidf-lo',
    'index',
    'model',
    'namespaces',
    'read',
    'shapes',
    'write',
  ),
  'Held against real datasets and the official schemas in tests/interop/s124-formats.test.ts': [
    ...inFolder('formats/s124', 'axes', 'dataset', 'signature', 'validation'),
    'formats/gml/geometry.ts',
  ],
  'Held against xmlsec1 in tests/interop/saml.test.ts': inFolder('formats/saml', 'algorithms', 'signature'),
  'Held against SIPp and Kamailio in tests/interop/': inFolder(
    'formats/sip',
    'index',
    'fields',
    'message',
    'stream',
    'uri',
  ),
  "Calls of Turf's distance and destination, and the corners of a box": [
    'formats/geometry/shapes.ts',
    'formats/geometry/distances.ts',
  ],
};
