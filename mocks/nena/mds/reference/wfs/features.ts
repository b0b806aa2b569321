/** GetFeature: pages of features as GML 3.2. */
import type { Layer } from '../../../../../formats/geopackage/model.js';
import { standardLayer } from '../../../../../formats/nena/layers.js';
import { FEATURE_NAMESPACES, featureElement } from '../../../../../formats/nena/wfs-feature.js';
import type { Crs } from '../../../../../formats/ows/crs.js';
import { WFS, XSI } from '../../../../../formats/ows/namespaces.js';
import type { XmlElement } from '../../../../../formats/xml/element.js';
import { declare, element } from '../../../../../formats/xml/write.js';
import type { Held } from '../../../core/atlas.js';
import type { Surroundings } from '../../../core/service.js';
import { optional, type OwsCall, refuse, required, xmlReply } from '../ows.js';
import { WFS_SCHEMA_LOCATION } from './capabilities.js';
import type { Paging } from './queries.js';
import { checkStoredQuery } from './stored-queries.js';

/** The attributes of a feature collection. */
export interface Tally {
  numberMatched: number | 'unknown';
  numberReturned: number;
  next?: string;
  previous?: string;
}

export interface WfsFeatureParts {
  wfsGetFeature(call: OwsCall): Response;
  /** The answer to GetFeatureById: the feature alone. */
  wfsFeatureById(id: string, crs: Crs): XmlElement;
  wfsFeature(feature: Held, crs: Crs): XmlElement;
  wfsLinks(call: OwsCall, paging: Paging, matched: number): Pick<Tally, 'next' | 'previous'>;
  wfsCollection(tally: Tally, members: XmlElement[]): XmlElement;
}

function linkTo({ endpoint, kvp }: OwsCall, changes: Record<string, string>): string {
  const query = new URLSearchParams({ ...Object.fromEntries(kvp), ...changes });
  return `${endpoint}?${query.toString().replaceAll('+', '%20')}`;
}

export function wfsFeatures({ live, context: { clock } }: Surroundings): WfsFeatureParts {
  const definitions = new Map<string, Layer>();

  /** Declares the namespaces, and says where the schema of the features is. */
  function asDocument(root: XmlElement, { endpoint, kvp }: OwsCall, layers: string[]): XmlElement {
    const TYPENAMES = [...new Set(layers)].map((layer) => `nena:${live.mdsLayerName(layer)}`).join(',');
    const query = { SERVICE: 'WFS', VERSION: kvp.get('VERSION') ?? '', REQUEST: 'DescribeFeatureType', TYPENAMES };
    const schema = linkTo({ endpoint, kvp: new Map() }, query);
    const { scope, attributes } = element('', {
      ...declare({ wfs: WFS, xsi: XSI, ...FEATURE_NAMESPACES }),
      'xsi:schemaLocation': `${FEATURE_NAMESPACES.nena} ${schema} ${WFS_SCHEMA_LOCATION}`,
    });
    return root.with({ scope: { ...scope, ...root.scope }, attributes: [...attributes, ...root.attributes] });
  }

  /** A page runs on from one layer, and one query, to the next. */
  function collection(call: OwsCall): XmlElement {
    const [queries, paging] = [live.wfsQueries(call.kvp), live.wfsPaging(call.kvp)];
    const room = paging.hitsOnly ? 0 : paging.count;
    let [numberMatched, numberReturned] = [0, 0];
    const answers = queries.map((query) => {
      const before = numberMatched;
      const members = query.layers.flatMap((layer) => {
        const matches = live.wfsMatches(layer, query);
        const [start, count] = [Math.max(0, paging.start - numberMatched), room - numberReturned];
        const features = count > 0 && start < matches.total ? matches.page(start, count) : [];
        numberMatched += matches.total;
        numberReturned += features.length;
        return features.map((feature) => live.wfsFeature(feature, query.crs));
      });
      return { members, tally: { numberMatched: numberMatched - before, numberReturned: members.length } };
    });
    const members = answers.flatMap((each) =>
      answers.length > 1 ? live.wfsCollection(each.tally, each.members) : each.members,
    );
    const tally = { numberMatched, numberReturned, ...live.wfsLinks(call, paging, numberMatched) };
    return asDocument(
      live.wfsCollection(tally, members),
      call,
      queries.flatMap(({ layers }) => layers),
    );
  }

  return {
    wfsGetFeature(call) {
      const { kvp } = call;
      const [format, storedQuery] = [live.wfsFormat(kvp), optional(kvp, 'storedQuery_id')];
      if (!storedQuery) return xmlReply(collection(call), format);
      checkStoredQuery(storedQuery);
      const feature = live.wfsFeatureById(required(kvp, 'id'), live.wfsCrs(optional(kvp, 'srsName'), 'srsName'));
      return xmlReply(asDocument(feature, call, [live.mdsLayerNamed(feature.localName) ?? feature.localName]), format);
    },

    wfsFeatureById(id, crs) {
      const [feature] = live.wfsLayers().flatMap((layer) => live.wfsMatches(layer, { ids: [id] }).page(0, 1));
      return feature ? live.wfsFeature(feature, crs) : refuse('NotFound', id, `There is no feature "${id}".`);
    },

    wfsFeature(feature, crs) {
      const layer = definitions.get(feature.layer) ?? standardLayer(feature.layer);
      definitions.set(feature.layer, layer);
      return featureElement(layer, feature, crs, live.mdsLayerName(feature.layer));
    },

    wfsLinks(call, { start, count, hitsOnly }, matched) {
      const page = (from: number, size: number): string =>
        linkTo(call, { RESULTTYPE: 'results', STARTINDEX: String(from), COUNT: String(size) });
      if (count === 0) return {};
      // After a count of hits, the next page is the first.
      const next = hitsOnly ? start : start + count;
      return {
        next: next < matched ? page(next, count) : undefined,
        previous: start > 0 && !hitsOnly ? page(Math.max(0, start - count), Math.min(start, count)) : undefined,
      };
    },

    wfsCollection: (tally, members) =>
      element(
        'wfs:FeatureCollection',
        { timeStamp: new Date(clock.now()).toISOString(), ...tally },
        members.map((member) => element('wfs:member', {}, member)),
      ),
  };
}
