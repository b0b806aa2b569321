/** GetFeature: pages of features as GML 3.2. */
import type { Layer } from '../../../../../formats/geopackage/model.js';
import { standardLayer } from '../../../../../formats/nena/layers.js';
import { FEATURE_NAMESPACES, featureElement } from '../../../../../formats/nena/wfs-feature.js';
import type { Crs } from '../../../../../formats/ows/crs.js';
import { WFS, XSI } from '../../../../../formats/ows/namespaces.js';
import type { XmlElement } from '../../../../../formats/xml/element.js';
import { declare, element } from '../../../../../formats/xml/write.js';
import type { Clock } from '../../../../host/clock.js';
import type { Held } from '../../../core/atlas.js';
import type { Layers } from '../layers.js';
import { optional, type OwsCall, refuse, required, xmlReply } from '../ows.js';
import { WFS_SCHEMA_LOCATION, type WfsCapabilities } from './capabilities.js';
import type { Matching } from './matching.js';
import type { Paging, Queries } from './queries.js';
import { checkStoredQuery } from './stored-queries.js';

/** The attributes of a feature collection. */
export interface Tally {
  numberMatched: number | 'unknown';
  numberReturned: number;
  next?: string;
  previous?: string;
}

function linkTo({ endpoint, kvp }: OwsCall, changes: Record<string, string>): string {
  const query = new URLSearchParams({ ...Object.fromEntries(kvp), ...changes });
  return `${endpoint}?${query.toString().replaceAll('+', '%20')}`;
}

export class Features {
  private readonly definitions = new Map<string, Layer>();

  constructor(
    private readonly layers: Layers,
    private readonly capabilities: WfsCapabilities,
    private readonly queries: Queries,
    private readonly matching: Matching,
    private readonly clock: Clock,
  ) {}

  getFeature(call: OwsCall): Response {
    const { kvp } = call;
    const [format, storedQuery] = [this.queries.outputFormatIn(kvp), optional(kvp, 'storedQuery_id')];
    if (!storedQuery) return xmlReply(this.#collection(call), format);
    checkStoredQuery(storedQuery);
    const feature = this.featureById(required(kvp, 'id'), this.queries.queryCrs(optional(kvp, 'srsName'), 'srsName'));
    return xmlReply(
      this.#asDocument(feature, call, [this.layers.layerNamed(feature.localName) ?? feature.localName]),
      format,
    );
  }

  /** The answer to GetFeatureById: the feature alone. */
  featureById(id: string, crs: Crs): XmlElement {
    const [feature] = this.capabilities
      .featureTypes()
      .flatMap((layer) => this.matching.matches(layer, { ids: [id] }).page(0, 1));
    return feature ? this.writeFeature(feature, crs) : refuse('NotFound', id, `There is no feature "${id}".`);
  }

  writeFeature(feature: Held, crs: Crs): XmlElement {
    const layer = this.definitions.get(feature.layer) ?? standardLayer(feature.layer);
    this.definitions.set(feature.layer, layer);
    return featureElement(layer, feature, crs, this.layers.nameOf(feature.layer));
  }

  pageLinks(call: OwsCall, { start, count, hitsOnly }: Paging, matched: number): Pick<Tally, 'next' | 'previous'> {
    const page = (from: number, size: number): string =>
      linkTo(call, { RESULTTYPE: 'results', STARTINDEX: String(from), COUNT: String(size) });
    if (count === 0) return {};
    // After a count of hits, the next page is the first.
    const next = hitsOnly ? start : start + count;
    return {
      next: next < matched ? page(next, count) : undefined,
      previous: start > 0 && !hitsOnly ? page(Math.max(0, start - count), Math.min(start, count)) : undefined,
    };
  }

  writeCollection(tally: Tally, members: XmlElement[]): XmlElement {
    return element(
      'wfs:FeatureCollection',
      { timeStamp: new Date(this.clock.now()).toISOString(), ...tally },
      members.map((member) => element('wfs:member', {}, member)),
    );
  }

  /** Declares the namespaces, and says where the schema of the features is. */
  #asDocument(root: XmlElement, { endpoint, kvp }: OwsCall, layers: string[]): XmlElement {
    const TYPENAMES = [...new Set(layers)].map((layer) => `nena:${this.layers.nameOf(layer)}`).join(',');
    const query = { SERVICE: 'WFS', VERSION: kvp.get('VERSION') ?? '', REQUEST: 'DescribeFeatureType', TYPENAMES };
    const schema = linkTo({ endpoint, kvp: new Map() }, query);
    const { scope, attributes } = element('', {
      ...declare({ wfs: WFS, xsi: XSI, ...FEATURE_NAMESPACES }),
      'xsi:schemaLocation': `${FEATURE_NAMESPACES.nena} ${schema} ${WFS_SCHEMA_LOCATION}`,
    });
    return root.with({ scope: { ...scope, ...root.scope }, attributes: [...attributes, ...root.attributes] });
  }

  /** A page runs on from one layer, and one query, to the next. */
  #collection(call: OwsCall): XmlElement {
    const [queries, paging] = [this.queries.queriesIn(call.kvp), this.queries.pagingIn(call.kvp)];
    const room = paging.hitsOnly ? 0 : paging.count;
    let [numberMatched, numberReturned] = [0, 0];
    const answers = queries.map((query) => {
      const before = numberMatched;
      const members = query.layers.flatMap((layer) => {
        const matches = this.matching.matches(layer, query);
        const [start, count] = [Math.max(0, paging.start - numberMatched), room - numberReturned];
        const features = count > 0 && start < matches.total ? matches.page(start, count) : [];
        numberMatched += matches.total;
        numberReturned += features.length;
        return features.map((feature) => this.writeFeature(feature, query.crs));
      });
      return { members, tally: { numberMatched: numberMatched - before, numberReturned: members.length } };
    });
    const members = answers.flatMap((each) =>
      answers.length > 1 ? this.writeCollection(each.tally, each.members) : each.members,
    );
    const tally = { numberMatched, numberReturned, ...this.pageLinks(call, paging, numberMatched) };
    return this.#asDocument(
      this.writeCollection(tally, members),
      call,
      queries.flatMap(({ layers }) => layers),
    );
  }
}
