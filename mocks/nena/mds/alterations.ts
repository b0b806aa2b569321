/** The common shapes of the MDS's faults and dialects. */
import type { Canvas, SKRSContext2D } from '@napi-rs/canvas';
import type { Envelope } from '../../../formats/geopackage/model.js';
import { element, type XmlElement, type XmlNode } from '../../../formats/xml/index.js';
import { defineVariants } from '../../host/variant.js';
import type { Alteration, PartsOf } from '../../host/parts.js';
import { Layers } from './reference/layers.js';
import { type OwsCall, OwsRefusal } from './reference/ows.js';
import { type OgcService, Routes } from './reference/routes.js';
import { WfsCapabilities } from './reference/wfs/capabilities.js';
import { Features, type Tally } from './reference/wfs/features.js';
import { Matching } from './reference/wfs/matching.js';
import { Wfs } from './reference/wfs/operations.js';
import { Queries } from './reference/wfs/queries.js';
import { WmsCapabilities } from './reference/wms/capabilities.js';
import { Wms } from './reference/wms/operations.js';
import { type MapRequest, MapRequests } from './reference/wms/requests.js';

const CLASSES = [
  Routes,
  Layers,
  Wfs,
  WfsCapabilities,
  Queries,
  Matching,
  Features,
  Wms,
  WmsCapabilities,
  MapRequests,
] as const;

export type MdsParts = PartsOf<typeof CLASSES>;
export type Alter = Alteration<MdsParts>;
export type Edit = (node: XmlElement) => XmlNode | XmlNode[] | undefined;

export const { fault, dialect } = defineVariants('nena-mds', CLASSES, 'mds-');

/** A copy with attributes set, or removed by `undefined`. */
export function withAttributes(node: XmlElement, changes: Record<string, string | undefined>): XmlElement {
  const kept = node.attributes.filter(({ name }) => !Object.hasOwn(changes, name));
  return node.with({ attributes: [...kept, ...element('', changes).attributes] });
}

export const without =
  (name: RegExp): Edit =>
  (node) =>
    name.test(node.name) ? [] : undefined;

export const onWfsCapabilities =
  (edit: Edit): Alter =>
  (reference) => ({ wfsCapabilities: (...call) => reference.wfsCapabilities(...call).rewrite(edit) });

export const onWmsCapabilities =
  (edit: Edit): Alter =>
  (reference) => ({ wmsCapabilities: (endpoint) => reference.wmsCapabilities(endpoint).rewrite(edit) });

export const onFeature =
  (edit: Edit): Alter =>
  (reference) => ({ writeFeature: (...call) => reference.writeFeature(...call).rewrite(edit) });

export const onTally =
  (edit: (tally: Tally) => Partial<Tally>): Alter =>
  (reference) => ({
    writeCollection: (tally, members) => reference.writeCollection({ ...tally, ...edit(tally) }, members),
  });

/** Changes the parameters of every request to one service before they are read. */
export function onParameters(service: OgcService, edit: (kvp: Map<string, string>) => unknown): Alter {
  const serve = service === 'wms' ? 'serveWms' : 'serveWfs';
  return (reference) => ({
    [serve]: (call: OwsCall) => {
      const kvp = new Map(call.kvp);
      edit(kvp);
      return reference[serve]({ ...call, kvp });
    },
  });
}

export const onMap =
  (edit: (request: MapRequest) => Partial<MapRequest>): Alter =>
  (reference) => ({ draw: (request) => reference.draw({ ...request, ...edit(request) }) });

/** Paints the finished map onto a new canvas of the size asked for. */
export function repainted(paint: (pen: SKRSContext2D, map: Canvas, request: MapRequest) => void): Alter {
  return (reference) => ({
    async draw(request) {
      const { createCanvas } = await import('@napi-rs/canvas');
      const canvas = createCanvas(request.width, request.height);
      paint(canvas.getContext('2d'), await reference.draw(request), request);
      return canvas;
    },
  });
}

export function withStatus(service: OgcService, status: number): Alter {
  return (reference) => ({
    [`${service}Exception`]: (refusal: OwsRefusal) => {
      const { body, headers } = reference[`${service}Exception`](refusal);
      return new Response(body, { status, headers });
    },
  });
}

/** Does the work, and if it is refused, the alternative. */
export function orElse<T>(work: () => T, instead: T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof OwsRefusal) return instead;
    throw error;
  }
}

/** The same URL as a server behind a TLS gateway may write it, or the other way round. */
export const withOtherScheme = (url: string): string =>
  url.replace(/^https?:/, (scheme) => (scheme === 'http:' ? 'https:' : 'http:'));

export const swapped = ([a, b, c, d]: Envelope): Envelope => [b, a, d, c];

export const caseSensitive: Alter = () => ({ readKvp: (query) => new Map(query) });
