import { STANDARD_LAYERS } from '../../../../../formats/nena/layers.js';
import type { Envelope } from '../../../../../formats/geopackage/model.js';
import { type Crs, reordered } from '../../../../../formats/ows/crs.js';
import { OGC_SCHEMAS, WMS, XLINK, XSI } from '../../../../../formats/ows/namespaces.js';
import type { XmlElement } from '../../../../../formats/xml/element.js';
import { declare, element, leaf, type Content } from '../../../../../formats/xml/write.js';
import type { Surroundings } from '../../../core/service.js';

export interface WmsLimits {
  layers: number;
  width: number;
  height: number;
}

export interface WmsCapabilityParts {
  wmsLayers(): string[];
  wmsSystems(): Crs[];
  wmsFormats(): string[];
  /** Both stated and enforced. */
  wmsLimits(): WmsLimits;
  wmsCapabilities(endpoint: string): XmlElement;
}

export const WMS_VERSION = '1.3.0';
const LAYER_LIMIT = 32;

export function wmsCapabilities({ live, context: { limits } }: Surroundings): WmsCapabilityParts {
  function bounds(box: Envelope): Content {
    const [west, south, east, north] = box;
    const sides = {
      westBoundLongitude: west,
      eastBoundLongitude: east,
      southBoundLatitude: south,
      northBoundLatitude: north,
    };
    return [
      element(
        'EX_GeographicBoundingBox',
        {},
        Object.entries(sides).map(([name, value]) => leaf(name, value)),
      ),
      live.wmsSystems().map((crs) => {
        const [minx, miny, maxx, maxy] = reordered(box, crs);
        return element('BoundingBox', { CRS: crs.name, minx, miny, maxx, maxy });
      }),
    ];
  }

  /** The layers inherit their reference systems and their style from the one around them. */
  function layers(): XmlElement {
    const named = live.wmsLayers().map((layer) => {
      const name = live.mdsLayerName(layer);
      return element('Layer', {}, leaf('Name', name), leaf('Title', name), bounds(live.mdsExtent(layer)));
    });
    return element(
      'Layer',
      {},
      leaf('Title', 'NG9-1-1 GIS data'),
      live.wmsSystems().map(({ name }) => leaf('CRS', name)),
      bounds(live.mdsExtent('ProvisioningPolygon')),
      element('Style', {}, leaf('Name', 'default'), leaf('Title', 'Default')),
      named,
    );
  }

  return {
    wmsLayers: () => [...STANDARD_LAYERS],
    wmsSystems: () => [
      { name: 'EPSG:4326', latitudeFirst: true },
      { name: 'CRS:84', latitudeFirst: false },
    ],
    wmsFormats: () => ['image/png'],
    wmsLimits: () => ({ layers: LAYER_LIMIT, width: limits.imageSide, height: limits.imageSide }),

    wmsCapabilities(endpoint) {
      const resource = element('OnlineResource', { 'xlink:type': 'simple', 'xlink:href': `${endpoint}?` });
      const operation = (name: string, formats: string[]): XmlElement =>
        element(
          name,
          {},
          formats.map((format) => leaf('Format', format)),
          element('DCPType', {}, element('HTTP', {}, element('Get', {}, resource))),
        );
      const most = live.wmsLimits();
      return element(
        'WMS_Capabilities',
        {
          ...declare({ '': WMS, xlink: XLINK, xsi: XSI }),
          'xsi:schemaLocation': `${WMS} ${OGC_SCHEMAS}/wms/1.3.0/capabilities_1_3_0.xsd`,
          version: WMS_VERSION,
        },
        element(
          'Service',
          {},
          leaf('Name', 'WMS'),
          leaf('Title', 'Mapping Data Service: images'),
          resource,
          leaf('LayerLimit', most.layers),
          leaf('MaxWidth', most.width),
          leaf('MaxHeight', most.height),
        ),
        element(
          'Capability',
          {},
          element('Request', {}, operation('GetCapabilities', ['text/xml']), operation('GetMap', live.wmsFormats())),
          element('Exception', {}, leaf('Format', 'XML')),
          layers(),
        ),
      );
    },
  };
}
