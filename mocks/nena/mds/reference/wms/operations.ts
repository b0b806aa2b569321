/** Which WMS operation a request means, and how a map or a refusal is sent. */
import type { Canvas } from '@napi-rs/canvas';
import pLimit from 'p-limit';
import { OGC } from '../../../../../formats/ows/namespaces.js';
import { element } from '../../../../../formats/xml/write.js';
import type { Atlas } from '../../../core/atlas.js';
import type { Extents } from '../extents.js';
import { invalid, optional, type OwsCall, type OwsRefusal, refuse, required, xmlReply } from '../ows.js';
import { WMS_VERSION, type WmsCapabilities } from './capabilities.js';
import { encodePng } from './png.js';
import type { MapRequest, MapRequests } from './requests.js';
import { type Scene, sceneOf } from './scene.js';
import { type Style, styleOf } from './styles.js';

/** The largest map takes 64 MB while it is drawn. */
const MAPS_AT_ONCE = 2;

export class Wms {
  private readonly inTurn = pLimit(MAPS_AT_ONCE);

  constructor(
    private readonly capabilities: WmsCapabilities,
    private readonly requests: MapRequests,
    private readonly atlas: Atlas,
    private readonly extents: Extents,
  ) {}

  async serveWms({ kvp, endpoint }: OwsCall): Promise<Response> {
    const name = required(kvp, 'request');
    const operation = name.toLowerCase();
    const service = operation === 'getcapabilities' ? required(kvp, 'service') : (optional(kvp, 'service') ?? 'WMS');
    if (service.toUpperCase() !== 'WMS') invalid('service', `SERVICE must be WMS, but is "${service}".`);
    // With one version on offer, negotiation always ends in that one.
    if (operation === 'getcapabilities') return xmlReply(this.capabilities.wmsCapabilities(endpoint));
    if (operation !== 'getmap') refuse('OperationNotSupported', name, `This WMS has no operation "${name}".`);
    return this.getMap(this.requests.mapRequestIn(kvp));
  }

  async getMap(request: MapRequest): Promise<Response> {
    const image = await this.inTurn(async () => this.encode(await this.draw(request), request.format));
    return new Response(image, { headers: { 'Content-Type': request.format } });
  }

  /** What a map shows of one layer. */
  scene(layer: string, request: MapRequest): Scene {
    return sceneOf(this.atlas, this.extents, layer, request);
  }

  style(layer: string): Style {
    return styleOf(layer);
  }

  async draw(request: MapRequest): Promise<Canvas> {
    const { drawMap } = await import('./drawing.js');
    return drawMap(request, (layer) => ({ ...this.scene(layer, request), style: this.style(layer) }));
  }

  /** PNG is the only format on offer. */
  encode(canvas: Canvas, _format: string): Promise<Uint8Array> {
    return encodePng(canvas);
  }

  wmsException({ code, locator, message }: OwsRefusal): Response {
    const exception = element('ServiceException', { code, locator }, message);
    const report = element('ServiceExceptionReport', { xmlns: OGC, version: WMS_VERSION }, exception);
    return xmlReply(report, undefined, code === 'NoApplicableCode' ? 500 : 400);
  }
}
