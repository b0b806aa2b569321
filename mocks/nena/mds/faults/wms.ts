import type { Variant } from '../../../host/variant.js';
import { problem } from '../../../host/responses.js';
import {
  caseSensitive,
  fault,
  onMap,
  onParameters,
  onWmsCapabilities,
  orElse,
  repainted,
  swapped,
  withAttributes,
  without,
  withOtherScheme,
  type Alter,
  type MdsParts,
} from '../alterations.js';
import { OwsRefusal, refuse } from '../reference/ows.js';
import type { WmsLimits } from '../reference/wms/capabilities.js';
import type { MapRequest } from '../reference/wms/requests.js';

const limitedTo =
  (limits: Partial<WmsLimits>): Alter =>
  (reference) => ({ mapLimits: () => ({ ...reference.mapLimits(), ...limits }) });

function isOutside({ box: [west, , east] }: MapRequest, parts: MdsParts): boolean {
  const [left, , right] = parts.extentOf('ProvisioningPolygon');
  return west > right || east < left;
}

/** Fills this share of each side of a map that lies outside the data. */
const paintedOutside =
  (colour: string, share: number): Alter =>
  (reference, live) =>
    repainted((pen, map, request) => {
      pen.drawImage(map, 0, 0);
      pen.fillStyle = colour;
      if (isOutside(request, live)) pen.fillRect(0, 0, share * map.width, share * map.height);
    })(reference, live);

const service = [
  fault('wms-is-1-1-1', 'wms.offered', 'Has only the capabilities of version 1.1.1.', (reference) => ({
    wmsCapabilities: (endpoint) =>
      withAttributes(reference.wmsCapabilities(endpoint), { version: '1.1.1' }).with({ name: 'WMT_MS_Capabilities' }),
  })),
  fault('wms-does-not-negotiate', 'wms.negotiation', 'Wants VERSION=1.3.0 even for its capabilities.', (reference) =>
    onParameters('wms', (kvp) => reference.checkWmsVersion(kvp))(reference, reference),
  ),
  fault(
    'wms-extent-is-longitude-first',
    'wms.extent',
    'Writes the BoundingBox of EPSG:4326 with longitude first.',
    onWmsCapabilities((node) => {
      if (node.name !== 'BoundingBox') return undefined;
      const [miny, minx, maxy, maxx] = ['minx', 'miny', 'maxx', 'maxy'].map((side) => node.attribute(side));
      return withAttributes(node, { minx, miny, maxx, maxy });
    }),
  ),
  fault('wms-address-lacks-the-prefix', 'wms.addresses', 'Gives its URL without the path before it.', (reference) => ({
    wmsCapabilities: (endpoint) => reference.wmsCapabilities(new URL('/wms', endpoint).href),
  })),
  fault('wms-address-has-another-scheme', 'wms.addresses', 'Confuses http and https in its URL.', (reference) => ({
    wmsCapabilities: (endpoint) => reference.wmsCapabilities(withOtherScheme(endpoint)),
  })),
  fault('transparent-is-upper-case', 'wms.parameters', 'Knows TRANSPARENT only in upper case.', (reference) => ({
    readKvp: (query) =>
      new Map([...reference.readKvp(query)].filter(([name]) => name !== 'TRANSPARENT' || query.has(name))),
  })),
  fault('wms-parameters-are-upper-case', 'wms.parameters', 'Knows parameter names only in upper case.', caseSensitive),
  fault('wms-has-only-crs-84', 'wms.epsg-4326', 'Offers CRS:84 in place of EPSG:4326.', (reference) => ({
    mapSystems: () => reference.mapSystems().filter(({ name }) => name !== 'EPSG:4326'),
  })),
  fault('png-is-not-listed', 'wms.png', 'Lists no image format.', onWmsCapabilities(without(/^Format$/))),
  fault('png-is-a-jpeg', 'wms.png', 'Sends a JPEG as image/png.', () => ({
    encode: (canvas) => canvas.encode('jpeg'),
  })),
  fault('jpeg-is-a-png', 'wms.other-formats', 'Lists JPEG, and sends a PNG under that name.', (reference) => ({
    imageFormats: () => [...reference.imageFormats(), 'image/jpeg'],
  })),
  fault('wms-errors-are-plain-text', 'wms.exceptions', 'Refuses in plain text.', () => ({
    wmsException: ({ message }) => problem(400, message),
  })),
  fault(
    'wms-errors-have-ows-codes',
    'wms.exceptions',
    'Gives every exception the code InvalidParameterValue.',
    (reference) => ({
      wmsException: ({ locator, message }) =>
        reference.wmsException(new OwsRefusal('InvalidParameterValue', locator, message)),
    }),
  ),
  fault(
    'unknown-crs-is-invalid-srs',
    'wms.crs-code',
    'Refuses an unknown CRS with the code of WMS 1.1.1.',
    (reference) => ({
      wmsException: (refusal) =>
        reference.wmsException(
          refusal.code === 'InvalidCRS' ? new OwsRefusal('InvalidSRS', refusal.locator, refusal.message) : refusal,
        ),
    }),
  ),
  fault(
    'unknown-layer-is-blank',
    'wms.exceptions',
    'Draws a blank map of a layer that no standard has.',
    (reference) => ({
      mapLayersNamed: (name) => orElse(() => reference.mapLayersNamed(name), []),
    }),
  ),
  fault(
    'empty-layer-blanks-the-map',
    'wms.absent-layer',
    'Stops drawing at a layer that has no data.',
    (reference, live) =>
      onMap(({ layers }) => (layers.some((layer) => live.matches(layer, {}).total === 0) ? { layers: [] } : {}))(
        reference,
        live,
      ),
  ),
  fault('outside-is-refused', 'wms.empty-area', 'Refuses a box outside its data.', (reference) => ({
    getMap: (request) =>
      isOutside(request, reference) ? refuse('InvalidParameterValue', 'bbox', 'No data.') : reference.getMap(request),
  })),
  fault('outside-shows-the-county', 'wms.empty-area', 'Draws all its data for a box outside it.', (reference, live) =>
    onMap((request) => (isOutside(request, live) ? { box: live.extentOf('ProvisioningPolygon') } : {}))(
      reference,
      live,
    ),
  ),
  fault('outside-is-grey', 'wms.empty-area', 'Fills a box outside its data with grey.', paintedOutside('#999999', 1)),
  fault(
    'outside-has-a-notice',
    'wms.empty-area',
    'Draws a small notice in a box outside its data.',
    paintedOutside('#cc0000', 0.1),
  ),
];

const limits = [
  fault('layer-limit-is-14', 'wms.fifteen-layers', 'Allows 14 layers.', limitedTo({ layers: 14 })),
  fault(
    'draws-ten-layers',
    'wms.fifteen-layers',
    'Draws only the first ten layers.',
    onMap(({ layers }) => ({ layers: layers.slice(0, 10) })),
  ),
  fault('height-limit-is-2047', 'wms.2048-pixels', 'Allows a height of 2047 pixels.', limitedTo({ height: 2047 })),
  fault(
    'large-map-is-partly-drawn',
    'wms.2048-pixels',
    'Draws only the first 1024 pixels of each side.',
    repainted((pen, map) => pen.drawImage(map, 0, 0, 1024, 1024, 0, 0, 1024, 1024)),
  ),
  fault(
    'image-is-square',
    'wms.size',
    'Takes WIDTH for both sides.',
    onMap(({ width }) => ({ height: width })),
  ),
];

const drawing = [
  fault(
    'map-is-upside-down',
    'wms.placement',
    'Draws north at the bottom.',
    repainted((pen, map) => {
      pen.scale(1, -1);
      pen.drawImage(map, 0, -map.height);
    }),
  ),
  fault(
    'map-is-shifted',
    'wms.placement',
    'Draws everything 16 pixels too far east.',
    onMap(({ box: [west, south, east, north], width }) => {
      const shift = (16 * (east - west)) / width;
      return { box: [west - shift, south, east - shift, north] };
    }),
  ),
  fault(
    'map-has-another-datum',
    'wms.placement',
    'Draws everything 35 m too far north.',
    onMap(({ box: [west, south, east, north] }) => ({ box: [west, south - 0.0003, east, north - 0.0003] })),
  ),
  fault(
    'map-is-blank',
    'wms.placement',
    'Draws no feature.',
    onMap(() => ({ layers: [] })),
  ),
  fault('wms-box-is-longitude-first', 'wms.axis-order', 'Reads EPSG:4326 as WMS 1.1.1 does.', (reference) => ({
    mapBox: (written, crs) => reference.mapBox(written, { ...crs, latitudeFirst: false }),
  })),
  fault('crs-84-is-latitude-first', 'wms.other-crs', 'Reads CRS:84 as it does EPSG:4326.', (reference) => ({
    mapBox: (written, crs) => swapped(reference.mapBox(written, { ...crs, latitudeFirst: false })),
  })),
  fault(
    'map-keeps-its-aspect',
    'wms.stretch',
    'Changes the box to keep its pixels square.',
    onMap(({ box: [west, south, east, north], width, height }) => {
      const [middle, half] = [(south + north) / 2, ((east - west) * height) / width / 2];
      return { box: [west, middle - half, east, middle + half] };
    }),
  ),
  fault(
    'layers-have-a-fixed-order',
    'wms.layer-order',
    'Ignores the order of LAYERS.',
    onMap(({ layers }) => ({ layers: [...layers].sort() })),
  ),
  fault(
    'layers-are-reversed',
    'wms.layer-order',
    'Draws the first layer on top.',
    onMap(({ layers }) => ({ layers: [...layers].reverse() })),
  ),
  fault(
    'never-transparent',
    'wms.background',
    'Ignores TRANSPARENT.',
    onParameters('wms', (kvp) => kvp.delete('TRANSPARENT')),
  ),
  fault(
    'background-is-white',
    'wms.background',
    'Ignores BGCOLOR.',
    onParameters('wms', (kvp) => kvp.delete('BGCOLOR')),
  ),
  fault('maps-come-from-a-cache', 'data.follows-the-si', 'Never draws the same map twice.', (reference) => {
    const cache = new Map<string, ReturnType<typeof reference.draw>>();
    return {
      draw(request) {
        const map = cache.get(JSON.stringify(request)) ?? reference.draw(request);
        cache.set(JSON.stringify(request), map);
        return map;
      },
    };
  }),
];

export const wmsFaults: Variant[] = [...service, ...limits, ...drawing];
