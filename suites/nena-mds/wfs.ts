import type { XmlElement } from '../../formats/xml/index.js';
import { UNSETTLED_ORDER, WGS84_NAME } from '../common/nena/positions.js';
import { Blocked, untested, type Context, type Query, type Reply } from '../harness/index.js';
import { listed, transposed, type Box } from './boxes.js';
import { documentOf } from './documents.js';
import { ask } from './endpoints.js';
import { pageOf, type Feature, type Page, type Reading } from './features.js';
import type { FeatureType, WfsOffer } from './offers.js';

export interface WfsFacts extends Reading {
  url: string;
  /** Where queries go, if `url` serves only the capabilities. */
  queryUrl?: string;
  /** The version that the checks speak. */
  version: string;
  offer?: WfsOffer;
  /** It takes queries only by POST, which WFS 2.0 allows. */
  postOnly?: boolean;
}

export interface Selection {
  features: Feature[];
  /** False when more matched than was worth fetching. */
  complete: boolean;
}

export const VERSION = '2.0.2';
export const FORMER_VERSION = '2.0.0';
const EPSG_4326 = 'urn:ogc:def:crs:EPSG::4326';
export const NO_WGS84 = 'needs positions in WGS 84, which the WFS does not list: set options.wfs to one that does';
const PAGE = 250;
/** A server that states no page size may still have one, but hardly a smaller one than this. */
const LEAST_PAGE = 10;
const MOST_PAGES = 20;
const MOST_FEATURES = 1000;

export const listsWgs84 = ({ systems }: FeatureType): boolean => systems.some((name) => WGS84_NAME.test(name));

/** The type's own name for WGS 84, if it has one with a settled axis order. */
export function wgs84Of({ systems }: FeatureType): string {
  const settled = systems.filter((name) => WGS84_NAME.test(name) && !UNSETTLED_ORDER.test(name));
  return settled.find((name) => name.endsWith('4326')) ?? settled.find((name) => name.endsWith('84')) ?? EPSG_4326;
}

/** A box in the axis order of a type's WGS 84. */
export const cornersFor = (type: FeatureType, box: Box): Box => (wgs84Of(type).endsWith('84') ? box : transposed(box));

export const inBox = (type: FeatureType, box: Box): Query => ({
  BBOX: `${listed(cornersFor(type, box))},${wgs84Of(type)}`,
});

export class Wfs {
  constructor(
    private readonly context: Context,
    readonly facts: WfsFacts,
  ) {}

  get offer(): WfsOffer {
    if (!this.facts.offer) throw new Blocked(`${this.facts.url} gave no WFS 2.0 capabilities`);
    return this.facts.offer;
  }

  /** The same service, spoken to in another way. */
  with(changes: Partial<WfsFacts>): Wfs {
    return new Wfs(this.context, { ...this.facts, ...changes });
  }

  askCapabilities(versions: string): Promise<Reply> {
    return ask(this.context, this.facts.url, { SERVICE: 'WFS', REQUEST: 'GetCapabilities', ACCEPTVERSIONS: versions });
  }

  async capabilities(versions = this.facts.version): Promise<XmlElement> {
    return documentOf(await this.askCapabilities(versions), 'wfs:WFS_Capabilities');
  }

  request(operation: string, query: Query = {}): Query {
    return { SERVICE: 'WFS', VERSION: this.facts.version, REQUEST: operation, ...query };
  }

  send(query: Query): Promise<Reply> {
    if (this.facts.postOnly) untested('the WFS takes queries only by POST: set options.wfs to a URL that takes GET');
    return ask(this.context, this.facts.queryUrl ?? this.facts.url, query);
  }

  /** The standard spells this parameter both ways. */
  askSchema(name?: string): Promise<Reply> {
    return this.send(this.request('DescribeFeatureType', { TYPENAMES: name, TYPENAME: name }));
  }

  async describe(type?: FeatureType): Promise<XmlElement> {
    return documentOf(await this.askSchema(type?.name), 'xsd:schema');
  }

  /** Whether the suite can read where the features of a type are. */
  hasPositions(type: FeatureType): boolean {
    return !this.facts.projected || listsWgs84(type);
  }

  query(type: FeatureType, changes: Query = {}): Query {
    const system = wgs84Of(type);
    const SRSNAME = system === type.systems[0] || !this.hasPositions(type) ? undefined : system;
    return this.request('GetFeature', { TYPENAMES: type.name, SRSNAME, COUNT: 1, ...changes });
  }

  getFeature(type: FeatureType, changes?: Query): Promise<Reply> {
    return this.send(this.query(type, changes));
  }

  read(reply: Reply): Page {
    return pageOf(reply, this.facts);
  }

  async page(type: FeatureType, changes?: Query): Promise<Page> {
    return this.read(await this.getFeature(type, changes));
  }

  /** Whether an answer with so many features may have been cut short. */
  mayBeFull(returned: number, asked: number): boolean {
    return returned >= Math.min(asked, this.offer.pageSize ?? LEAST_PAGE);
  }

  /** The features in a box, from as many pages as the server needs. */
  async select(type: FeatureType, box: Box): Promise<Selection> {
    if (!this.hasPositions(type)) untested(NO_WGS84);
    const COUNT = Math.min(PAGE, this.offer.pageSize ?? PAGE);
    const features: Feature[] = [];
    for (let pages = 0; pages < MOST_PAGES && features.length < MOST_FEATURES; pages++) {
      const page = await this.page(type, { ...inBox(type, box), COUNT, STARTINDEX: features.length || undefined });
      if (pages > 0 && page.features[0]?.key === features[0]?.key) break;
      features.push(...page.features);
      const more =
        page.matched === undefined ? this.mayBeFull(page.features.length, COUNT) : features.length < page.matched;
      if (page.features.length === 0 || !(more || page.root.attribute('next'))) return { features, complete: true };
    }
    return { features, complete: false };
  }
}
