import type { XmlElement } from '../../formats/xml/index.js';
import { expect, fail, notApplicable, setUp } from '../harness/index.js';
import { placeName, roughlyHolds, vertices } from './boxes.js';
import { expectWfsException } from './documents.js';
import { untidy } from './endpoints.js';
import { keysOf } from './features.js';
import { follow } from './links.js';
import { check } from './suite.js';
import { VERSION, type Wfs } from './wfs.js';

const withName = (elements: readonly XmlElement[], ...names: string[]): XmlElement[] =>
  elements.filter((each) => names.includes(each.attribute('name') ?? ''));

check('wfs-gives-capabilities', ['wfs.offered'], async ({ wfs }) => {
  const root = await wfs.capabilities();

  expect(root.attribute('version'), 'the version of the capabilities').toMatch(/^2\.0\.\d+$/, 'a version 2.0');
});

check('wfs-speaks-2-0-2', ['wfs.version'], async ({ wfs, given }) => {
  const type = given.type();
  const current = wfs.with({ version: VERSION });
  await setUp('get a feature', () => wfs.page(type));

  await current.page(type);
  await current.describe(type);
  const root = await current.capabilities();

  const versions = root.all('*:ServiceIdentification/*:ServiceTypeVersion').map(({ text }) => text);
  expect([root.attribute('version'), ...versions], 'the versions in the capabilities').toContain(VERSION);
});

check('wfs-lists-operations-and-types', ['wfs.capabilities'], async ({ wfs }) => {
  const { operations, types } = wfs.offer;
  const names = types.map(({ name }) => name);

  for (const operation of ['DescribeFeatureType', 'GetFeature'])
    expect(Object.keys(operations), 'the operations').toContain(operation);
  expect(names, 'the feature types').toSatisfy(({ length }) => length > 0, 'at least one');
  expect(names, 'the feature types').toHaveMembers([...new Set(names)].filter(Boolean));
  const unbound = types.filter(({ name, namespace }) => name.includes(':') && !namespace).map(({ name }) => name);
  expect(unbound, 'type names whose prefix is not declared').toBeEmpty();
  await Promise.resolve();
});

const SECTIONS = 'ServiceIdentification ServiceProvider OperationsMetadata FeatureTypeList Filter_Capabilities';
const CONSTRAINTS = `ImplementsBasicWFS ImplementsTransactionalWFS ImplementsLockingWFS ImplementsInheritance
  ImplementsRemoteResolve ImplementsResultPaging ImplementsStandardJoins ImplementsSpatialJoins ImplementsTemporalJoins
  ImplementsFeatureVersioning ManageStoredQueries`;

check('wfs-declares-what-it-implements', ['wfs.conformance'], async ({ wfs }) => {
  const root = await setUp('get the capabilities', () => wfs.capabilities());

  const valueOf = (path: string, name: string): string | undefined =>
    withName(root.all(path), name)[0]?.textOf('*:DefaultValue');
  const lacking = SECTIONS.split(' ').filter((name) => !root.first(`*:${name}`));
  expect(lacking, 'sections that the capabilities lack').toBeEmpty();
  const unstated = CONSTRAINTS.split(/\s+/).filter((name) => !valueOf('*:OperationsMetadata/*:Constraint', name));
  expect(unstated, 'service constraints with no DefaultValue').toBeEmpty();
  const query = valueOf('*:Filter_Capabilities/*:Conformance/*:Constraint', 'ImplementsQuery');
  expect(query, 'the filter constraint ImplementsQuery').toMatch(/^true$/i, 'TRUE');
});

check('wfs-allows-resolve-local', ['wfs.resolve-local'], async ({ wfs }) => {
  const root = await setUp('get the capabilities', () => wfs.capabilities());
  const operations = root.all('*:OperationsMetadata/*:Operation');
  await setUp('find GetFeature', () => expect(withName(operations, 'GetFeature')[0]?.name, 'GetFeature').toBePresent());

  // The parameter may be stated for the operation, or once for the whole service.
  const shared = root.all('*:OperationsMetadata/*:Parameter');
  for (const operation of withName(operations, 'GetFeature', 'GetFeatureWithLock', 'GetPropertyValue')) {
    const parameters = withName([...operation.all('*:Parameter'), ...shared], 'resolve');
    const values = parameters.flatMap((each) => each.all('*:AllowedValues/*:Value')).map(({ text }) => text);
    expect(values, `the allowed values of "resolve" for ${operation.attribute('name')}`).toContain('local');
  }
});

check('wfs-extents-hold-the-features', ['wfs.extent'], async ({ given }) => {
  const bounded = given.specimens().filter(({ type }) => type.extents.length > 0);
  if (bounded.length === 0) notApplicable('the feature types state no extent');

  for (const { type, features } of bounded) {
    const outside = vertices(...features).find((place) => !type.extents.some((each) => roughlyHolds(each, place)));
    if (outside) fail(`${type.name} has the extent ${String(type.extents[0])}, but a feature at ${placeName(outside)}`);
  }
  await Promise.resolve();
});

check('wfs-answers-where-it-says', ['wfs.addresses'], async ({ context, wfs, given }) => {
  const type = given.type();
  const operations: Record<string, (service: Wfs) => Promise<unknown>> = {
    GetFeature: (service) => service.page(type),
    DescribeFeatureType: (service) => service.describe(type),
    GetCapabilities: (service) => service.capabilities(),
  };
  const links = wfs.offer.operations;
  expect(links.GetCapabilities || undefined, 'the URL of GetCapabilities for GET').toBePresent();

  for (const [name, ask] of Object.entries(operations)) {
    const link = links[name];
    if (!link) continue;
    await setUp(`send ${name}`, () => ask(wfs));

    await follow(context, link, wfs.facts.url, (url) => ask(wfs.with({ url, queryUrl: url })));
  }
});

check('wfs-reads-untidy-parameters', ['wfs.parameters'], async ({ wfs, given }) => {
  const { type } = given.specimen();
  const tidy = await setUp('get a feature', () => wfs.page(type));

  const { features } = wfs.read(await wfs.send(untidy(wfs.query(type))));

  expect(keysOf(features), 'the features').toEqual(keysOf(tidy.features));
});

const INVALID = 'InvalidParameterValue';
const UNKNOWN_CRS = 'urn:ogc:def:crs:EPSG::999999';
const UNREADABLE = [INVALID, 'OperationParsingFailed'];

for (const [name, change, codes] of [
  ['an-unknown-type', { TYPENAMES: 'NoSuchLayer' }, [INVALID]],
  ['a-query-with-no-type', { TYPENAMES: undefined }, ['MissingParameterValue', ...UNREADABLE]],
  ['an-unknown-operation', { REQUEST: 'GetNothing' }, ['OperationNotSupported', INVALID]],
  ['a-malformed-box', { BBOX: '44.5,-72.6,44.6' }, [...UNREADABLE, 'OperationProcessingFailed']],
  ['an-unknown-crs', { SRSNAME: UNKNOWN_CRS }, [INVALID]],
  ['an-unknown-format', { OUTPUTFORMAT: 'application/x-no-such-format' }, [INVALID, 'OptionNotSupported']],
] as const) {
  check(`wfs-refuses-${name}`, ['wfs.exceptions'], async ({ wfs, given }) => {
    const type = given.type();
    await setUp('get a feature', () => wfs.page(type));

    expectWfsException(await wfs.getFeature(type, change), ...codes);
  });
}

check('wfs-refuses-to-describe-an-unknown-type', ['wfs.exceptions'], async ({ wfs, given }) => {
  await setUp('describe a type', () => wfs.describe(given.type()));

  expectWfsException(await wfs.askSchema('NoSuchLayer'), INVALID);
});

check('wfs-refuses-to-negotiate-an-unknown-version', ['wfs.exceptions'], async ({ wfs }) => {
  await setUp('get the capabilities', () => wfs.capabilities());

  const root = (await wfs.askCapabilities('99.0.0')).xml();

  // No version was agreed on, so the report may be of any edition of OWS.
  const code = root.first('*:Exception')?.attribute('exceptionCode');
  expect(code, `the exceptionCode in ${root.localName}`).toEqual('VersionNegotiationFailed');
});

check('wfs-exceptions-have-an-error-status', ['wfs.exception-status'], async ({ wfs, given }) => {
  const type = given.type();
  await setUp('get a feature', () => Promise.all([wfs.page(type), wfs.describe(type)]));

  const replies = [await wfs.askSchema('NoSuchLayer'), await wfs.getFeature(type, { SRSNAME: UNKNOWN_CRS })];

  for (const reply of replies) {
    await setUp('get an exception', () => expectWfsException(reply, INVALID));
    expect(reply).toHaveStatus(400);
  }
});
