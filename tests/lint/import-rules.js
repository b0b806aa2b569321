/** Who may import whom, as rules for dependency-cruiser. docs/architecture.md gives the reasons. */

/** The top-level folders that each one may import. */
const LAYERS = {
  cli: ['runner'],
  runner: ['suites', 'mocks', 'fixtures', 'formats', 'schemas'],
  suites: ['fixtures', 'formats', 'schemas'],
  mocks: ['fixtures', 'formats', 'schemas'],
  fixtures: ['formats', 'schemas'],
  formats: ['schemas'],
  schemas: [],
};

export const SOURCES = Object.keys(LAYERS);

const rule = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) =>
  rule(
    'layers',
    `${layer}/ may import only ${[layer, ...allowed].join('/, ')}/`,
    { path: `^${layer}/` },
    {
      path: `^(${[...SOURCES, 'tests', 'bench', 'examples'].join('|')})/`,
      pathNot: `^(${[layer, ...allowed].join('|')})/`,
    },
  ),
);

const VARIANTS = '/(faults|dialects|variants|alterations)(/|\\.ts$)';

export const RULES = [
  ...layerRules,
  rule('no-cycles', 'no module may import itself through others, not even for types', {}, { circular: true }),
  rule(
    'harness',
    'the harness imports no suite and no family',
    { path: '^suites/harness/' },
    { path: '^suites/(?!harness/)' },
  ),
  rule(
    'families',
    "a family's common code imports no suite and no other family",
    { path: '^suites/common/([^/]+)/' },
    { path: '^suites/', pathNot: '^suites/(harness|common/$1)/' },
  ),
  rule(
    'suites',
    'a suite imports no other suite, and no other family',
    { path: '^suites/((mise|nena|s124)[^/]*)/' },
    { path: '^suites/', pathNot: '^suites/(harness|common/$2|$1)/' },
  ),
  rule(
    'mocks',
    'a mock imports no other mock, and the host imports none',
    { path: '^mocks/([^/]+)/' },
    { path: '^mocks/', pathNot: '^mocks/(host|$1)/' },
  ),
  rule(
    'services',
    "a service, or a mock's core, imports no other service",
    { path: '^mocks/(mise|nena|clients)/([^/]+)/', pathNot: `^mocks/mise/.*${VARIANTS}` },
    { path: '^mocks/$1/[^/]+/', pathNot: '^mocks/$1/(core|$2)/' },
  ),
  rule(
    'reference',
    'reference code knows nothing of faults and dialects',
    { path: '/reference/' },
    { path: `^mocks/(?!host/).*${VARIANTS}` },
  ),
];
