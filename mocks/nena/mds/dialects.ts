import { LAYER_FACTS } from '../../../formats/nena/fields.js';
import { encodePng } from '../../../formats/png.js';
import { element } from '../../../formats/xml/index.js';
import { noSuchPath } from '../../host/breach.js';
import { together, type Alter, type NenaVariant } from '../si/alterations.js';
import {
  dialect,
  onMap,
  onTally,
  onWfsCapabilities,
  onWmsCapabilities,
  orElse,
  repainted,
  without,
  withStatus,
} from './alterations.js';

const onlyFilledLayers: Alter = (reference, live) => {
  const filled = (layers: string[]): string[] => layers.filter((layer) => live.wfsMatches(layer, {}).total > 0);
  return { wfsLayers: () => filled(reference.wfsLayers()), wmsLayers: () => filled(reference.wmsLayers()) };
};

const skipsAbsentLayers: Alter = (reference, live) => ({
  wmsLayersNamed: (name) =>
    live.mdsLayerNamed(name) ? orElse(() => reference.wmsLayersNamed(name), []) : reference.wmsLayersNamed(name),
});

/** Sets these conformance constraints to FALSE. */
const disclaiming = (names: RegExp): Alter =>
  onWfsCapabilities((node) =>
    node.name.endsWith(':Constraint') && names.test(node.attribute('name') ?? '')
      ? node.rewrite((each) => (each.name === 'ows:DefaultValue' ? each.with({ children: ['FALSE'] }) : undefined))
      : undefined,
  );

export const mdsDialects: NenaVariant[] = [
  dialect('root-is-a-locator-record', 'The root answers with a Service Locator record.', (reference) => ({
    mdsServe: (call) => reference.mdsServe(call.path === '' ? { ...call, path: 'locator' } : call),
  })),
  dialect('root-is-empty', 'The services are only at wfs and wms.', (reference) => ({
    mdsServe: async (call) => (call.path === '' ? noSuchPath('Nothing is here.') : reference.mdsServe(call)),
  })),
  dialect('names-of-2018', 'Layers have the names of the 2018 edition.', () => ({
    mdsLayerName: (layer) => LAYER_FACTS[layer]?.[2]?.split(' ')[1] ?? layer,
  })),
  dialect('names-of-2018-esri', "Layers have the names of the 2018 edition's Esri template.", () => ({
    mdsLayerName: (layer) => LAYER_FACTS[layer]?.[2]?.split(' ').slice(1).at(-1) ?? layer,
  })),
  dialect('schema-is-in-parts', 'The schema of several types includes a document for each.', (reference, live) => ({
    wfsSchema(layers) {
      const schema = reference.wfsSchema(layers);
      const query = '?SERVICE=WFS&VERSION=2.0.2&REQUEST=DescribeFeatureType&TYPENAMES=';
      const name = schema.name.replace('schema', 'include');
      const parts = layers.map((layer) => element(name, { schemaLocation: query + live.mdsLayerName(layer) }));
      return layers.length > 1 ? schema.with({ children: parts }) : schema;
    },
  })),
  dialect('absent-layers-are-refused', 'Offers only the layers that have data.', onlyFilledLayers),
  dialect(
    'absent-layers-are-skipped',
    'Leaves a standard layer with no data out of a map.',
    together(onlyFilledLayers, skipsAbsentLayers),
  ),
  dialect('pages-are-small', 'A page holds at most 20 features.', () => ({ wfsPageLimit: () => 20 })),
  dialect(
    'matched-is-unknown',
    'Does not count what matches.',
    onTally(() => ({ numberMatched: 'unknown' })),
  ),
  dialect(
    'wfs-has-no-options',
    'Has no page links, filters, stored queries or extents, and its capabilities say so.',
    together(
      () => ({ wfsLinks: () => ({}) }),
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
      () => ({ wfsPageLimit: () => 12, wfsLinks: () => ({}) }),
      onTally(() => ({ numberMatched: 'unknown' })),
      onWfsCapabilities((node) => (node.attribute('name') === 'CountDefault' ? [] : undefined)),
      disclaiming(/ResultPaging/),
    ),
  ),
  dialect('gml-is-text-xml', 'Sends GML as text/xml.', (reference) => ({
    wfsFormats: () => reference.wfsFormats().reverse(),
  })),
  dialect('wms-errors-are-200', 'Sends WMS exceptions with status 200.', withStatus('wms', 200)),
  dialect('limits-are-the-least', 'Allows just 15 layers and 2048 pixels.', () => ({
    wmsLimits: () => ({ layers: 15, width: 2048, height: 2048 }),
  })),
  dialect('limits-are-unstated', 'States no limits.', onWmsCapabilities(without(/^(LayerLimit|MaxWidth|MaxHeight)$/))),
  dialect('style-is-plain', 'Areas are opaque, lines are thin, and nothing is labelled.', (reference) => ({
    wmsStyle: (layer) => ({ ...reference.wmsStyle(layer), opacity: 1, width: 1, core: undefined, label: [] }),
  })),
  dialect('style-is-solid-white', 'Everything is white, and areas are filled.', (reference) => ({
    wmsStyle: (layer) => ({ ...reference.wmsStyle(layer), colour: '#ffffff', opacity: 1, core: undefined, label: [] }),
  })),
  dialect('style-is-white-outlines', 'Everything is white, and areas have no fill.', (reference) => ({
    wmsStyle: (layer) => ({ ...reference.wmsStyle(layer), colour: '#ffffff', opacity: 0 }),
  })),
  dialect(
    'has-a-scale-range',
    'Draws nothing at scales larger than 1:4,000.',
    onMap(({ box: [west, , east], width }) => ((east - west) / width < 0.00001 ? { layers: [] } : {})),
  ),
  dialect(
    'has-a-watermark',
    'Puts a mark in the corner of each map.',
    repainted((pen, map) => {
      pen.drawImage(map, 0, 0);
      pen.fillRect(map.width - 12, map.height - 6, 12, 6);
    }),
  ),
  dialect('offers-jpeg', 'Draws maps as JPEG too.', (reference) => ({
    wmsFormats: () => [...reference.wmsFormats(), 'image/jpeg'],
    wmsEncode: (canvas, format) =>
      format === 'image/jpeg' ? canvas.encode('jpeg') : reference.wmsEncode(canvas, format),
  })),
  dialect('png-has-no-needless-alpha', 'An opaque map is a PNG with no alpha channel.', (reference) => ({
    async wmsGetMap(request) {
      if (!request.background || request.format !== 'image/png') return reference.wmsGetMap(request);
      const { width, height } = request;
      const { data } = (await reference.wmsDraw(request)).getContext('2d').getImageData(0, 0, width, height);
      const image = encodePng({ width, height, data: Buffer.from(data) }, 2);
      return new Response(image, { headers: { 'Content-Type': request.format } });
    },
  })),
];
