import type { XmlElement } from '../../formats/xml/index.js';
import { UNSETTLED_ORDER } from '../common/nena/positions.js';
import { anyOf, Blocked, expect, fail, notApplicable, setUp, untested } from '../harness/index.js';
import { placeName, vertices } from './boxes.js';
import { expectSuccess, NS } from './documents.js';
import { emptyValues, findDeclarations, misfits, propertiesOf } from './feature-schema.js';
import { geometriesIn, lasting } from './features.js';
import type { Fixtures } from './fixtures.js';
import { standardName, unprefixed } from './layers.js';
import type { FeatureType } from './offers.js';
import { check } from './suite.js';
import { isSwapped, ranked } from './survey.js';
import { wgs84Of } from './wfs.js';

const GML_3 = 'application/gml+xml; version=3.2';
const GML_2_ONLY = /^(outerBoundaryIs|innerBoundaryIs|coord|Box|MultiPolygon|MultiLineString)$/;
const FEW = { COUNT: 5 };

check('wfs-describes-each-type', ['wfs.describe'], async ({ context, wfs, given }) => {
  given.type();
  for (const { name, namespace } of ranked(wfs.offer.types)) {
    const found = await findDeclarations(context, await wfs.askSchema(name), [name]);

    const schema = found.get(name) ?? fail(`the schema does not declare ${name}`);
    if (namespace) expect(schema.attribute('targetNamespace'), 'targetNamespace').toEqual(namespace);
  }
});

check('wfs-describes-all-types-at-once', ['wfs.describe'], async ({ context, wfs }) => {
  const names = wfs.offer.types.map(({ name }) => name);

  const found = await findDeclarations(context, await wfs.askSchema(), names);

  const absent = names.filter((name) => !found.has(name));
  expect(absent, 'types that the schema leaves out').toBeEmpty();
});

/** The specimens' types whose properties the suite can read from their schema. */
async function described({ context, wfs, given }: Fixtures): Promise<{ type: FeatureType; declared: XmlElement[] }[]> {
  const readable = [];
  for (const { type } of given.specimens()) {
    const schema = await setUp('describe a type', async () => {
      const found = await findDeclarations(context, await wfs.askSchema(type.name), [type.name]);
      return found.get(type.name) ?? fail(`the schema does not declare ${type.name}`);
    });
    const declared = propertiesOf(schema, type.name);
    if (declared) readable.push({ type, declared });
    else context.notes.push(`${type.name} is not compared: its schema is not a plain sequence of properties.`);
  }
  return readable.length > 0 ? readable : untested('needs a feature type that is a plain sequence of properties');
}

check('wfs-features-fit-their-schema', ['wfs.features-fit-schema'], async (fixtures) => {
  for (const { type, declared } of await described(fixtures)) {
    for (const member of (await fixtures.wfs.page(type, FEW)).members) {
      expect(member.localName, 'the element of a feature').toEqual(unprefixed(type.name));
      if (type.namespace) expect(member.namespace, `the namespace of ${type.name}`).toEqual(type.namespace);
      expect(misfits(member, declared), `departures of ${type.name} from its schema`).toBeEmpty();
    }
  }
});

check('wfs-leaves-absent-values-out', ['wfs.absent-values'], async (fixtures) => {
  for (const { type, declared } of await described(fixtures)) {
    const { members } = await fixtures.wfs.page(type, FEW);

    const empty = new Set(members.flatMap((member) => emptyValues(member, declared)));
    expect([...empty], `numbers and times of ${type.name} that are empty elements`).toBeEmpty();
  }
});

for (const [name, OUTPUTFORMAT] of [
  ['by-default', undefined],
  ['when-asked', GML_3],
]) {
  check(`wfs-writes-gml-3-${name}`, ['wfs.gml'], async ({ wfs, given, survey }) => {
    const filled = wfs.offer.types.filter((type) => survey.filled.some(({ name }) => name === type.name));
    for (const type of filled.length > 0 ? filled : [given.type()]) {
      const reply = await wfs.getFeature(type, { COUNT: 2, OUTPUTFORMAT });

      const { members, features } = wfs.read(reply);
      // The customary `text/xml; subtype=gml/3.2.1` is not a well-formed media type, so the header is read as text.
      expect(reply.header('content-type'), 'Content-Type').toMatch(
        /^(application\/(gml\+)?|text\/)xml\b/i,
        'GML or XML',
      );
      const parts = members.flatMap(geometriesIn).flatMap((geometry) => [geometry, ...geometry.descendants()]);
      const foreign = parts.filter((each) => each.namespace !== NS.gml || GML_2_ONLY.test(each.localName));
      expect(
        [...new Set(foreign.map((each) => `${each.localName} in ${each.namespace}`))],
        'what is not GML 3.2',
      ).toBeEmpty();
      // A table that the standard does not define may have no geometry at all.
      if (standardName(type) && wfs.hasPositions(type) && features.length > 0 && vertices(...features).length === 0)
        fail(`${type.name} has no readable geometry`, reply);
    }
  });
}

check('wfs-collection-counts-its-members', ['wfs.collection'], async ({ wfs, given }) => {
  const { root, members } = await wfs.page(given.type(), FEW);

  expect(root.attribute('numberReturned'), 'numberReturned').toEqual(String(members.length));
  expect(root.attribute('numberMatched'), 'numberMatched').toMatch(/^(\d+|unknown)$/, 'a number or "unknown"');
  expect(root.attribute('timeStamp'), 'timeStamp').toMatch(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d/, 'a date and time');
});

check('wfs-features-keep-their-own-ids', ['wfs.identifiers'], async ({ wfs, given }) => {
  const { type } = given.several(2);
  const idsFrom = async (STARTINDEX: number): Promise<Map<string, string>> => {
    const { members, features } = await wfs.page(type, { COUNT: 20, STARTINDEX });
    const ids = members.map((member) => expect(member.attribute('gml:id', NS), 'gml:id').toBePresent());
    expect(ids, 'the gml:id of each feature').toHaveMembers([...new Set(ids)]);
    for (const id of ids)
      expect(id, 'gml:id').toMatch(/^[\p{L}_][\p{L}\p{N}\p{M}_.·-]*$/u, 'an XML name with no colon');
    return new Map(lasting(features).map((feature) => [feature.key, ids[features.indexOf(feature)] ?? '']));
  };

  const [first, second] = [await idsFrom(0), await idsFrom(1)];

  for (const [key, id] of second) expect(id, `the gml:id of ${key} on another page`).toEqual(first.get(key) ?? id);
});

check('wfs-writes-latitude-first', ['wfs.axis-order'], async ({ wfs, wms, given, known }) => {
  let judged = false;
  for (const { type } of given.specimens()) {
    const [feature] = (await wfs.with({ swapped: false }).page(type, { SRSNAME: wgs84Of(type) })).features;
    const [position] = feature ? vertices(feature) : [];
    if (!position || UNSETTLED_ORDER.test(feature?.system ?? '')) continue;

    const swapped = await isSwapped(wfs, type, known, wms.facts.offer);
    judged ||= swapped !== undefined;
    if (swapped)
      fail(
        `read as ${feature?.system ?? wgs84Of(type)}, ${feature?.key} is at ${placeName(position)}: the axes are swapped`,
      );
  }
  if (!judged) untested('needs positions whose system settles their order, and their true place: set options.data');
});

check('wfs-gets-a-feature-by-id', ['wfs.stored-queries'], async ({ wfs, given }) => {
  if (wfs.offer.operations.ListStoredQueries === undefined) notApplicable('the WFS offers no stored queries');
  const { members } = await setUp('get a feature', () => wfs.page(given.specimen().type, { COUNT: 2 }));
  const ID = members.at(-1)?.attribute('*:id');
  if (!ID) throw new Blocked('the features have no gml:id to ask for');
  const byQuery = (STOREDQUERY_ID: string) => async (): Promise<void> => {
    const reply = await wfs.send(wfs.request('GetFeature', { STOREDQUERY_ID, ID }));
    expectSuccess(reply);
    expect(reply.xml().attribute('*:id'), 'the gml:id of the root element').toEqual(ID);
  };

  await anyOf(
    byQuery('urn:ogc:def:query:OGC-WFS::GetFeatureById'),
    byQuery('http://www.opengis.net/def/query/OGC-WFS/0/GetFeatureById'),
  );
});
