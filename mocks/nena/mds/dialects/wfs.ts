import { element } from '../../../../formats/xml/index.js';
import type { Variant } from '../../../host/variant.js';
import { together } from '../../../host/parts.js';
import { dialect, onTally, onWfsCapabilities, without, type Alter } from '../alterations.js';

/** Sets these conformance constraints to FALSE. */
const disclaiming = (names: RegExp): Alter =>
  onWfsCapabilities((node) =>
    node.name.endsWith(':Constraint') && names.test(node.attribute('name') ?? '')
      ? node.rewrite((each) => (each.name === 'ows:DefaultValue' ? each.with({ children: ['FALSE'] }) : undefined))
      : undefined,
  );

export const wfsDialects: Variant[] = [
  dialect('schema-is-in-parts', 'The schema of several types includes a document for each.', (reference, live) => ({
    schemaOf(layers) {
      const schema = reference.schemaOf(layers);
      const query = '?SERVICE=WFS&VERSION=2.0.2&REQUEST=DescribeFeatureType&TYPENAMES=';
      const name = schema.name.replace('schema', 'include');
      const parts = layers.map((layer) => element(name, { schemaLocation: query + live.nameOf(layer) }));
      return layers.length > 1 ? schema.with({ children: parts }) : schema;
    },
  })),
  dialect('pages-are-small', 'A page holds at most 20 features.', () => ({ pageLimit: () => 20 })),
  dialect(
    'matched-is-unknown',
    'Does not count what matches.',
    onTally(() => ({ numberMatched: 'unknown' })),
  ),
  dialect(
    'wfs-has-no-options',
    'Has no page links, filters, stored queries or extents, and its capabilities say so.',
    together(
      () => ({ pageLinks: () => ({}) }),
      onWfsCapabilities(without(/(Id|Spatial)_Capabilities|WGS84BoundingBox/)),
      onWfsCapabilities((node) =>
        /^(List|Describe)StoredQueries/.test(node.attribute('name') ?? '') ? [] : undefined,
      ),
      disclaiming(/ResultPaging|ResourceId$|MinSpatialFilter/),
    ),
  ),
  dialect(
    'page-size-is-unstated',
    'Cuts a page off at 12 features, with no stated limit, count or link to show it.',
    together(
      () => ({ pageLimit: () => 12, pageLinks: () => ({}) }),
      onTally(() => ({ numberMatched: 'unknown' })),
      onWfsCapabilities((node) => (node.attribute('name') === 'CountDefault' ? [] : undefined)),
      disclaiming(/ResultPaging/),
    ),
  ),
  dialect('gml-is-text-xml', 'Sends GML as text/xml.', (reference) => ({
    outputFormats: () => reference.outputFormats().reverse(),
  })),
];
