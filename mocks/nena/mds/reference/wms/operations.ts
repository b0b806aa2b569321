/** Which WMS operation a request means, and how a map or a refusal is sent. */
import type { Canvas } from '@napi-rs/canvas';
import pLimit from 'p-limit';
import { OGC } from '../../../../../formats/ows/namespaces.js';
import { element } from '../../../../../formats/xml/write.js';
import type { Atlas } from '../../../core/atlas.js';
import type { Parts } from '../../../parts.js';
import type { Extents } from '../extents.js';
import { invalid, optional, type OwsCall, type OwsRefusal, refuse, required, xmlReply } from '../ows.js';
import { WMS_VERSION } from './capabilities.js';
import { encodePng } from './png.js';
import type { MapRequest } from './requests.js';
import { type Scene, sceneOf } from './scene.js';
import { type Style, styleOf } from './styles.js';

export interface WmsOperationParts {
  wmsServe(call: OwsCall): Promise<Response>;
  wmsUnknownOperation(name: string): Response;
  wmsGetMap(request: MapRequest): Promise<Response>;
  /** What a map shows of one layer. */
  wmsScene(layer: string, request: MapRequest): Scene;
  wmsStyle(layer: string): Style;
  wmsDraw(request: MapRequest): Promise<Canvas>;
  wmsEncode(canvas: Canvas, format: string): Promise<Uint8Array>;
  wmsException(refusal: OwsRefusal): Response;
}

/** The largest map takes 64 MB while it is drawn. */
const MAPS_AT_ONCE = 2;

export function wmsOperations(live: Parts, atlas: Atlas, extents: Extents): WmsOperationParts {
  const inTurn = pLimit(MAPS_AT_ONCE);
  return {
    async wmsServe({ kvp, endpoint }) {
      const name = required(kvp, 'request');
      const operation = name.toLowerCase();
      const service = operation === 'getcapabilities' ? required(kvp, 'service') : (optional(kvp, 'service') ?? 'WMS');
      if (service.toUpperCase() !== 'WMS') invalid('service', `SERVICE must be WMS, but is "${service}".`);
      // With one version on offer, negotiation always ends in that one.
      if (operation === 'getcapabilities') return xmlReply(live.wmsCapabilities(endpoint));
      return operation === 'getmap' ? live.wmsGetMap(live.wmsMapRequest(kvp)) : live.wmsUnknownOperation(name);
    },

    wmsUnknownOperation: (name) => refuse('OperationNotSupported', name, `This WMS has no operation "${name}".`),

    async wmsGetMap(request) {
      const image = await inTurn(async () => live.wmsEncode(await live.wmsDraw(request), request.format));
      return new Response(image, { headers: { 'Content-Type': request.format } });
    },

    wmsScene: (layer, request) => sceneOf(atlas, extents, layer, request),

    wmsStyle: styleOf,

    async wmsDraw(request) {
      const { drawMap } = await import('./drawing.js');
      return drawMap(request, (layer) => ({ ...live.wmsScene(layer, request), style: live.wmsStyle(layer) }));
    },

    wmsEncode: encodePng,

    wmsException({ code, locator, message }) {
      const exception = element('ServiceException', { code, locator }, message);
      const report = element('ServiceExceptionReport', { xmlns: OGC, version: WMS_VERSION }, exception);
      return xmlReply(report, undefined, code === 'NoApplicableCode' ? 500 : 400);
    },
  };
}
