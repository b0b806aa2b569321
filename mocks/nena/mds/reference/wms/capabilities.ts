import type { Envelope } from '../../../../../formats/geopackage/model.js';
import { STANDARD_LAYERS } from '../../../../../formats/nena/layers.js';
import { type Crs, reordered } from '../../../../../formats/ows/crs.js';
import { OGC_SCHEMAS, WMS, XLINK, XSI } from '../../../../../formats/ows/namespaces.js';
import type { XmlElement } from '../../../../../formats/xml/element.js';
import { declare, element, leaf, type Content } from '../../../../../formats/xml/write.js';
import type { Limits } from '../../../../host/limits.js';
import type { Layers } from '../layers.js';

export interface WmsLimits {
  layers: number;
  width: number;
  height: number;
}

export const WMS_VERSION = '1.3.0';
const LAYER_LIMIT = 32;

/** What the WMS offers, and the document that says so. */
export class WmsCapabilities {
  constructor(
    private readonly layers: Layers,
    private readonly limits: Limits,
  ) {}

  mapLayers(): string[] {
    return [...STANDARD_LAYERS];
  }

  mapSystems(): Crs[] {
    return [
      { name: 'EPSG:4326', latitudeFirst: true },
      { name: 'CRS:84', latitudeFirst: false },
    ];
  }

  imageFormats(): string[] {
    return ['image/png'];
  }

  /** Both stated and enforced. */
  mapLimits(): WmsLimits {
    return { layers: LAYER_LIMIT, width: this.limits.imageSide, height: this.limits.imageSide };
  }

  wmsCapabilities(endpoint: string): XmlElement {
    const resource = element('OnlineResource', { 'xlink:type': 'simple', 'xlink:href': `${endpoint}?` });
    const operation = (name: string, formats: string[]): XmlElement =>
      element(
        name,
        {},
        formats.map((format) => leaf('Format', format)),
        element('DCPType', {}, element('HTTP', {}, element('Get', {}, resource))),
      );
    const most = this.mapLimits();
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
        element('Request', {}, operation('GetCapabilities', ['text/xml']), operation('GetMap', this.imageFormats())),
        element('Exception', {}, leaf('Format', 'XML')),
        this.#layerTree(),
      ),
    );
  }

  #bounds(box: Envelope): Content {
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
      this.mapSystems().map((crs) => {
        const [minx, miny, maxx, maxy] = reordered(box, crs);
        return element('BoundingBox', { CRS: crs.name, minx, miny, maxx, maxy });
      }),
    ];
  }

  /** The layers inherit their reference systems and their style from the one around them. */
  #layerTree(): XmlElement {
    const named = this.mapLayers().map((layer) => {
      const name = this.layers.nameOf(layer);
      return element('Layer', {}, leaf('Name', name), leaf('Title', name), this.#bounds(this.layers.extentOf(layer)));
    });
    return element(
      'Layer',
      {},
      leaf('Title', 'NG9-1-1 GIS data'),
      this.mapSystems().map(({ name }) => leaf('CRS', name)),
      this.#bounds(this.layers.extentOf('ProvisioningPolygon')),
      element('Style', {}, leaf('Name', 'default'), leaf('Title', 'Default')),
      named,
    );
  }
}
