import { envelopeAround, positionsOf } from '../../../../formats/geopackage/geometry.js';
import type { Envelope, Geometry } from '../../../../formats/geopackage/model.js';
import { ADDRESSES, canonicalLayer } from '../../../../formats/nena/layers.js';
import { REQUIRED_LAYERS } from '../../core/layers.js';
import { wasDialect, type Variant } from '../../../host/variant.js';
import { together } from '../../../host/parts.js';
import { problem } from '../../../host/responses.js';
import {
  caseSensitive,
  fault,
  onFeature,
  onParameters,
  onTally,
  onWfsCapabilities,
  onWmsCapabilities,
  orElse,
  swapped,
  withAttributes,
  without,
  withOtherScheme,
  withStatus,
  type Alter,
  type Edit,
} from '../alterations.js';
import { OwsRefusal } from '../reference/ows.js';

const matchingBy =
  (test: (geometry: Geometry, box: Envelope) => boolean): Alter =>
  () => ({ intersects: test });

const hasVertexIn = (geometry: Geometry, [west, south, east, north]: Envelope): boolean =>
  positionsOf(geometry).some(([x = NaN, y = NaN]) => x >= west && x <= east && y >= south && y <= north);

const withoutDisplayLayers: Edit = (node) => {
  const layer = canonicalLayer(node.textOf('*:Name')?.replace(/.*:/, '') ?? '');
  return layer && !REQUIRED_LAYERS.includes(layer) ? [] : undefined;
};

const service = [
  fault('only-routing-layers', 'data.other-layers', 'Offers only the layers that an ECRF has.', (...parts) => ({
    ...onWfsCapabilities(withoutDisplayLayers)(...parts),
    ...onWmsCapabilities(withoutDisplayLayers)(...parts),
  })),
  fault(
    'absent-layer-gives-addresses',
    'wfs.absent-layer',
    'Answers for a layer that it lacks with the address points.',
    (reference) => ({
      featureTypes: () => reference.featureTypes().filter((layer) => REQUIRED_LAYERS.includes(layer)),
      featureTypesNamed: (name) => orElse(() => reference.featureTypesNamed(name), [ADDRESSES]),
    }),
  ),
  fault('wfs-is-absent', 'wfs.offered', 'Offers only the WMS.', () => ({
    serveWfs: () => Promise.resolve(problem(404, 'There is no WFS.')),
  })),
  fault('wfs-is-only-2-0-0', 'wfs.version', 'Refuses version 2.0.2.', () => ({ versions: () => ['2.0.0'] })),
  fault('wfs-only-advertises-2-0-2', 'wfs.version', 'Lists 2.0.2, but refuses queries under it.', () => ({
    checkWfsVersion(kvp) {
      if (kvp.get('VERSION') !== '2.0.0') throw new OwsRefusal('InvalidParameterValue', 'version', 'Use 2.0.0.');
    },
  })),
  fault(
    'wfs-lists-no-describe',
    'wfs.capabilities',
    'Leaves DescribeFeatureType out of its operations.',
    onWfsCapabilities((node) => (node.attribute('name') === 'DescribeFeatureType' ? [] : undefined)),
  ),
  fault(
    'wfs-extent-is-latitude-first',
    'wfs.extent',
    'Writes WGS84BoundingBox with latitude first.',
    onWfsCapabilities((node) =>
      node.name.endsWith('Corner') ? node.with({ children: [node.text.split(' ').reverse().join(' ')] }) : undefined,
    ),
  ),
  fault('wfs-address-lacks-the-prefix', 'wfs.addresses', 'Gives its URL without the path before it.', (reference) => ({
    wfsCapabilities: (endpoint, version) => reference.wfsCapabilities(new URL('/wfs', endpoint).href, version),
  })),
  fault('wfs-address-has-another-scheme', 'wfs.addresses', 'Confuses http and https in its URL.', (reference) => ({
    wfsCapabilities: (endpoint, version) => reference.wfsCapabilities(withOtherScheme(endpoint), version),
  })),
  wasDialect(
    fault(
      'wfs-is-minimal',
      'wfs.conformance',
      'Has no page links, filters, stored queries or extents, and leaves the statements about them out.',
      together(
        () => ({ pageLinks: () => ({}) }),
        onWfsCapabilities(without(/Filter_Capabilities|WGS84BoundingBox/)),
        onWfsCapabilities((node) => (/StoredQueries|ResultPaging/.test(node.attribute('name') ?? '') ? [] : undefined)),
      ),
    ),
  ),
  fault(
    'wfs-lists-no-resolve',
    'wfs.resolve-local',
    'Leaves the parameter "resolve" out of its capabilities.',
    onWfsCapabilities((node) => (node.attribute('name') === 'resolve' ? [] : undefined)),
  ),
  fault('wfs-parameters-are-upper-case', 'wfs.parameters', 'Knows parameter names only in upper case.', caseSensitive),
  fault('wfs-errors-are-plain-text', 'wfs.exceptions', 'Refuses in plain text.', () => ({
    wfsException: ({ message }) => problem(400, message),
  })),
  fault(
    'wfs-errors-have-one-code',
    'wfs.exceptions',
    'Gives every exception the code NoApplicableCode.',
    (reference) => ({
      wfsException: ({ locator, message }) =>
        reference.wfsException(new OwsRefusal('NoApplicableCode', locator, message)),
    }),
  ),
  fault('wfs-unknown-type-is-empty', 'wfs.exceptions', 'Finds no features of an unknown type.', (reference) => ({
    featureTypesNamed: (name) => orElse(() => reference.featureTypesNamed(name), []),
  })),
  fault('wfs-errors-are-200', 'wfs.exception-status', 'Sends exceptions with status 200.', withStatus('wfs', 200)),
  fault('wfs-errors-are-404', 'wfs.exception-status', 'Sends exceptions with status 404.', withStatus('wfs', 404)),
  fault(
    'wfs-by-id-is-wrapped',
    'wfs.stored-queries',
    'Wraps the answer to GetFeatureById in a collection.',
    (reference) => ({
      featureById: (id, crs) =>
        reference.writeCollection({ numberMatched: 1, numberReturned: 1 }, [reference.featureById(id, crs)]),
    }),
  ),
];

const features = [
  fault(
    'schema-is-always-of-addresses',
    'wfs.describe',
    'Describes address points, whatever is asked for.',
    (reference) => ({
      schemaOf: () => reference.schemaOf([ADDRESSES]),
    }),
  ),
  fault(
    'property-is-undeclared',
    'wfs.features-fit-schema',
    'Writes a property under a name that the schema lacks.',
    onFeature((node) => (node.name === 'nena:St_Name' ? node.with({ name: 'nena:StreetName' }) : undefined)),
  ),
  fault(
    'date-has-a-space',
    'wfs.features-fit-schema',
    'Writes a dateTime as its database does.',
    onFeature((node) =>
      node.name === 'nena:DateUpdate' ? node.with({ children: [node.text.replace('T', ' ')] }) : undefined,
    ),
  ),
  fault(
    'speed-limit-is-empty',
    'wfs.absent-values',
    'Writes an empty element in place of a number.',
    onFeature((node) => (/^nena:(SpeedLimit|Add_Number)$/.test(node.name) ? node.with({ children: [] }) : undefined)),
  ),
  fault(
    'rings-are-gml-2',
    'wfs.gml',
    'Writes the rings of a polygon as GML 2 does.',
    onFeature((node) => (node.name === 'gml:exterior' ? node.with({ name: 'gml:outerBoundaryIs' }) : undefined)),
  ),
  fault(
    'returned-is-the-total',
    'wfs.collection',
    'Gives the size of the whole result as numberReturned.',
    onTally(({ numberMatched }) => ({ numberReturned: Number(numberMatched) })),
  ),
  fault('ids-count-from-the-page', 'wfs.identifiers', 'Numbers the features of each page anew.', (reference) => ({
    writeCollection: (tally, members) =>
      reference.writeCollection(
        tally,
        members.map((member, index) => withAttributes(member, { 'gml:id': `f.${index}` })),
      ),
  })),
  fault(
    'gml-is-longitude-first',
    'wfs.axis-order',
    'Writes longitude first under the name of EPSG:4326.',
    (reference) => ({
      writeFeature: (feature, crs) => reference.writeFeature(feature, { ...crs, latitudeFirst: false }),
    }),
  ),
];

const boxes = [
  fault(
    'wfs-box-is-longitude-first',
    'wfs.bbox-complete',
    'Reads a box in EPSG:4326 with longitude first.',
    (reference) => ({
      queryBox: (written, crs) => swapped(reference.queryBox(written, crs)),
    }),
  ),
  fault(
    'box-needs-a-vertex',
    'wfs.bbox-complete',
    'Selects only features with a vertex in the box.',
    matchingBy(hasVertexIn),
  ),
  fault(
    'box-is-ignored',
    'wfs.bbox-exact',
    'Ignores BBOX.',
    onParameters('wfs', (kvp) => kvp.delete('BBOX')),
  ),
  fault('box-is-rounded-outwards', 'wfs.bbox-exact', 'Widens a box to whole thousandths of a degree.', (reference) => ({
    queryBox: (written, crs) =>
      reference
        .queryBox(written, crs)
        .map((side, index) => (index < 2 ? Math.floor : Math.ceil)(side * 1000) / 1000) as Envelope,
  })),
  fault(
    'box-meets-envelopes',
    'wfs.bbox-exact',
    'Trusts its index, and never tests the shapes.',
    matchingBy((geometry, [west, south, east, north]) => {
      const [left = 0, bottom = 0, right = 0, top = 0] = envelopeAround(positionsOf(geometry)) ?? [];
      return left <= east && right >= west && bottom <= north && top >= south;
    }),
  ),
  fault('filter-is-ignored', 'wfs.filters', 'Lists the BBOX operator, but ignores FILTER.', () => ({
    readFilter: () => ({}),
  })),
  fault(
    'only-the-first-layer',
    'wfs.several-layers',
    'Answers only for the first layer of a request.',
    (reference) => ({
      queriesIn: (kvp) =>
        reference
          .queriesIn(kvp)
          .slice(0, 1)
          .map((query) => ({ ...query, layers: query.layers.slice(0, 1) })),
    }),
  ),
];

const paging = [
  fault(
    'count-is-ignored',
    'wfs.count',
    'Ignores COUNT.',
    onParameters('wfs', (kvp) => kvp.delete('COUNT')),
  ),
  fault(
    'start-index-is-ignored',
    'wfs.start-index',
    'Ignores STARTINDEX.',
    onParameters('wfs', (kvp) => kvp.delete('STARTINDEX')),
  ),
  fault('start-index-counts-from-1', 'wfs.start-index', 'Counts STARTINDEX from 1.', (reference) => ({
    pagingIn: (kvp) => ({ ...reference.pagingIn(kvp), start: Math.max(0, reference.pagingIn(kvp).start - 1) }),
  })),
  fault(
    'matched-is-the-page',
    'wfs.matched',
    'Gives the size of the page as numberMatched.',
    onTally(({ numberReturned }) => ({ numberMatched: numberReturned })),
  ),
  fault(
    'hits-returns-features',
    'wfs.hits',
    'Ignores RESULTTYPE.',
    onParameters('wfs', (kvp) => kvp.delete('RESULTTYPE')),
  ),
  fault('page-links-have-another-scheme', 'wfs.page-links', 'Confuses http and https in its links.', (reference) => ({
    pageLinks: (call, ...page) => reference.pageLinks({ ...call, endpoint: withOtherScheme(call.endpoint) }, ...page),
  })),
  fault('next-skips-a-feature', 'wfs.page-links', 'Starts the next page one feature late.', (reference) => ({
    pageLinks: (call, page, matched) => reference.pageLinks(call, { ...page, start: page.start + 1 }, matched),
  })),
];

const data = [
  fault('roads-have-a-local-name', 'data.layer-names', 'Offers the road centerlines as "roads".', (reference) => ({
    nameOf: (layer) => (layer === 'RoadCenterLine' ? 'roads' : reference.nameOf(layer)),
    layerNamed: (name) => reference.layerNamed(name === 'roads' ? 'RoadCenterLine' : name),
  })),
  fault(
    'accents-are-garbled',
    'data.provisioned',
    'Reads its UTF-8 data as Latin-1.',
    onFeature((node) =>
      node.name === 'nena:St_Name' ? node.with({ children: [Buffer.from(node.text).toString('latin1')] }) : undefined,
    ),
  ),
  fault(
    'addresses-have-no-shape',
    'data.provisioned',
    'Loses the geometry of address points.',
    onFeature(without(/^gml:Point$/)),
  ),
  fault(
    'wfs-answers-from-a-cache',
    'data.follows-the-si',
    'Keeps the first features that it found for a box.',
    (reference) => {
      const cache = new Map<string, ReturnType<typeof reference.matches>>();
      return {
        matches(layer, selection) {
          const key = JSON.stringify([layer, selection]);
          const matches = cache.get(key) ?? reference.matches(layer, selection);
          const all = matches.page(0, matches.total);
          if (all.length > 0)
            cache.set(key, { total: all.length, page: (start, count) => all.slice(start, start + count) });
          return matches;
        },
      };
    },
  ),
];

export const wfsFaults: Variant[] = [...service, ...features, ...boxes, ...paging, ...data];
