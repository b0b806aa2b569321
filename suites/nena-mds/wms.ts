import { decodePng, PngError, pngSize, type Raster } from '../../formats/png.js';
import type { XmlElement } from '../../formats/xml/index.js';
import { Blocked, expect, fail, type Context, type Query, type Reply } from '../harness/index.js';
import { documentOf, expectSuccess } from './documents.js';
import { ask } from './endpoints.js';
import type { Named } from './layers.js';
import type { WmsOffer } from './offers.js';
import type { View } from './view.js';

export interface WmsFacts {
  url: string;
  /** Where GetMap goes, if `url` serves only the capabilities. */
  mapUrl?: string;
  offer?: WmsOffer;
}

export const VERSION = '1.3.0';

export const pngAmong = (formats: string[]): string | undefined =>
  formats.find((format) => format === 'image/png') ?? formats.find((format) => /^image\/png\s*;/.test(format));

/** The pixels of an answer, which has to be a PNG of the view's size. */
export function imageOf(reply: Reply, { width, height }: View): Raster {
  expectSuccess(reply);
  try {
    expect(pngSize(reply.body).join(' by '), 'the size of the image').toEqual(`${width} by ${height}`);
    return decodePng(reply.body);
  } catch (error) {
    if (!(error instanceof PngError)) throw error;
    return fail(`the body (${reply.mediaType || 'no media type'}) is not a PNG: ${error.message}`, reply);
  }
}

export class Wms {
  constructor(
    private readonly context: Context,
    readonly facts: WmsFacts,
  ) {}

  get offer(): WmsOffer {
    if (!this.facts.offer) throw new Blocked(`${this.facts.url} gave no WMS ${VERSION} capabilities`);
    return this.facts.offer;
  }

  at(mapUrl: string): Wms {
    return new Wms(this.context, { ...this.facts, mapUrl });
  }

  async capabilities(changes: Query = {}): Promise<XmlElement> {
    const query = { SERVICE: 'WMS', REQUEST: 'GetCapabilities', VERSION, ...changes };
    return documentOf(await ask(this.context, this.facts.url, query), 'wms:WMS_Capabilities');
  }

  query(layers: readonly Named[], view: View, changes: Query = {}): Query {
    return {
      SERVICE: 'WMS',
      VERSION,
      REQUEST: 'GetMap',
      LAYERS: layers.map(({ name }) => name).join(','),
      STYLES: '',
      CRS: view.system,
      BBOX: view.bbox,
      WIDTH: view.width,
      HEIGHT: view.height,
      FORMAT: pngAmong(this.offer.formats) ?? 'image/png',
      TRANSPARENT: 'TRUE',
      ...changes,
    };
  }

  send(query: Query): Promise<Reply> {
    return ask(this.context, this.facts.mapUrl ?? this.facts.url, query);
  }

  getMap(layers: readonly Named[], view: View, changes?: Query): Promise<Reply> {
    return this.send(this.query(layers, view, changes));
  }

  async image(layers: readonly Named[], view: View, changes?: Query): Promise<Raster> {
    return imageOf(await this.getMap(layers, view, changes), view);
  }
}
