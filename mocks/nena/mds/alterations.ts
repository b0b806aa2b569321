/** The common shapes of the MDS's faults and dialects. */
import type { Canvas, SKRSContext2D } from '@napi-rs/canvas';
import type { Envelope } from '../../../formats/geopackage/model.js';
import { element, type XmlElement, type XmlNode } from '../../../formats/xml/index.js';
import { variantsOf } from '../../host/definition.js';
import type { Alter } from '../si/alterations.js';
import type { Parts } from '../parts.js';
import { OwsRefusal } from './reference/ows.js';
import type { Tally } from './reference/wfs/features.js';
import type { MapRequest } from './reference/wms/requests.js';

export type Edit = (node: XmlElement) => XmlNode | XmlNode[] | undefined;

export const { fault, dialect } = variantsOf<Parts>('nena-mds', 'mds-');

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
  (reference) => ({ wfsFeature: (...call) => reference.wfsFeature(...call).rewrite(edit) });

export const onTally =
  (edit: (tally: Tally) => Partial<Tally>): Alter =>
  (reference) => ({
    wfsCollection: (tally, members) => reference.wfsCollection({ ...tally, ...edit(tally) }, members),
  });

/** Changes the parameters of every request to one service before they are read. */
export function onParameters(service: 'wfs' | 'wms', edit: (kvp: Map<string, string>) => unknown): Alter {
  return (reference) => ({
    [`${service}Serve`]: (call: Parameters<Parts['wfsServe']>[0]) => {
      const kvp = new Map(call.kvp);
      edit(kvp);
      return reference[`${service}Serve`]({ ...call, kvp });
    },
  });
}

export const onMap =
  (edit: (request: MapRequest) => Partial<MapRequest>): Alter =>
  (reference) => ({ wmsDraw: (request) => reference.wmsDraw({ ...request, ...edit(request) }) });

/** Paints the finished map onto a new canvas of the size asked for. */
export function repainted(paint: (pen: SKRSContext2D, map: Canvas, request: MapRequest) => void): Alter {
  return (reference) => ({
    async wmsDraw(request) {
      const { createCanvas } = await import('@napi-rs/canvas');
      const canvas = createCanvas(request.width, request.height);
      paint(canvas.getContext('2d'), await reference.wmsDraw(request), request);
      return canvas;
    },
  });
}

export function withStatus(service: 'wfs' | 'wms', status: number): Alter {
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

export const caseSensitive: Alter = () => ({ mdsKvp: (query) => new Map(query) });
