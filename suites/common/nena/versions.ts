/** The `Versions` entry point that every i3 web service has: its requirements and their checks. */
import {
  expect,
  inferred,
  must,
  section,
  setUp,
  show,
  type Context,
  type DeclareCheck,
  type Reply,
} from '../../harness/index.js';

const source = "NENA's OpenAPI file i3-common.yaml";

export const versionsRequirements = section('Versions', {
  'versions.listed': must("Versions, at the service's root, lists one or more supported versions.", { source }),
  'versions.schema': must('Each version has whole numbers major and minor, and each optional member has its type.', {
    source,
  }),
  'versions.media-type': must('Versions is sent as application/json.', { source }),
  'versions.current': inferred('The versions include major version 1, which is the one being served.'),
});

/** The OpenAPI files give the service's URL with `v1`, and put Versions one folder above that. */
export const endsInVersion = ({ target }: Context): boolean => /\/v\d+\/$/i.test(target.url);

type Json = Record<string, unknown>;

const membersOf = (value: unknown): Json => (typeof value === 'object' && value !== null ? (value as Json) : {});

function versionsIn(reply: Reply): Json[] {
  expect(reply, 'Versions').toHaveStatus(200);
  const { versions } = membersOf(reply.json());
  expect(versions, 'versions').toSatisfy((all) => Array.isArray(all) && all.length > 0, 'a list of one or more');
  return (versions as unknown[]).map(membersOf);
}

function typeProblems({ major, minor, vendor, serviceInfo }: Json): string[] {
  const { requiredAlgorithms: algorithms = [] } = membersOf(serviceInfo);
  const rules: [string, unknown, boolean][] = [
    ['major', major, Number.isInteger(major)],
    ['minor', minor, Number.isInteger(minor)],
    ['vendor', vendor, vendor === undefined || typeof vendor === 'string'],
    [
      'serviceInfo',
      serviceInfo,
      serviceInfo === undefined || (serviceInfo === membersOf(serviceInfo) && !Array.isArray(serviceInfo)),
    ],
    [
      'requiredAlgorithms',
      algorithms,
      Array.isArray(algorithms) && algorithms.every((each) => each === 'EdDSA' || each === 'none'),
    ],
  ];
  return rules.filter(([, , holds]) => !holds).map(([name, value]) => `${name} is ${show(value)}`);
}

/** Call it from a spec file. `get` sends the request. */
export function checkVersions<Fixtures>(
  check: DeclareCheck<keyof typeof versionsRequirements, Fixtures>,
  get: (fixtures: Fixtures) => Promise<Reply>,
): void {
  const listed = (fixtures: Fixtures): Promise<{ reply: Reply; versions: Json[] }> =>
    setUp('read Versions', async () => {
      const reply = await get(fixtures);
      return { reply, versions: versionsIn(reply) };
    });

  check('versions-are-listed', ['versions.listed', 'versions.schema'], async (fixtures) => {
    const reply = await get(fixtures);

    expect(versionsIn(reply).flatMap(typeProblems), 'members of the wrong type').toBeEmpty();
    const { fingerprint = '' } = membersOf(reply.json());
    expect(fingerprint, 'fingerprint').toSatisfy((value) => typeof value === 'string', 'a string');
  });

  check('versions-are-json', ['versions.media-type'], async (fixtures) => {
    const { reply } = await listed(fixtures);

    expect(reply).toHaveMediaType('application/json');
  });

  check('versions-include-this-one', ['versions.current'], async (fixtures) => {
    const { versions } = await listed(fixtures);

    expect(
      versions.map(({ major }) => Number(major)),
      'major versions',
    ).toContain(1);
  });
}
