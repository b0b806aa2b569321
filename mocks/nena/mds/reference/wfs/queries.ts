/** Reads what a GetFeature request asks for. */
import type { Envelope } from '../../../../../formats/geopackage/model.js';
import { type Crs, DEFAULT_CRS, featureCrs, reordered } from '../../../../../formats/ows/crs.js';
import { didYouMean } from '../../../../../formats/suggest.js';
import type { Surroundings } from '../../../core/service.js';
import { corners, invalid, type Kvp, optional, refuse, required, wholeNumber } from '../ows.js';
import { clientXml } from './posted.js';

export interface Selection {
  /** West, south, east, north. */
  box?: Envelope;
  ids?: string[];
}

export interface Query extends Selection {
  layers: string[];
  /** Of the answer. */
  crs: Crs;
}

export interface Paging {
  start: number;
  count: number;
  hitsOnly: boolean;
}

export interface WfsQueryParts {
  wfsQueries(kvp: Kvp): Query[];
  /** The one layer of a type name, with any prefix or none. */
  wfsLayersNamed(typeName: string): string[];
  /** `parameter` is `bbox` or `srsName`. */
  wfsCrs(name: string | undefined, parameter: string): Crs;
  /** Takes the corners as written, and gives west, south, east, north. */
  wfsBox(written: Envelope, crsName: string | undefined): Envelope;
  wfsFilter(xml: string): Selection;
  wfsPageLimit(): number;
  wfsPaging(kvp: Kvp): Paging;
}

const MOST_QUERIES = 100;

/** `(a)(b)` has a value for each of two queries. */
const perQuery = (value: string): string[] =>
  value.startsWith('(') && value.endsWith(')') ? value.slice(1, -1).split(')(') : [value];

export function wfsQuerying({ live, context: { limits } }: Surroundings): WfsQueryParts {
  function selection(kvp: Kvp, filter: string | undefined): Selection {
    const [box, ids] = [optional(kvp, 'bbox')?.split(','), optional(kvp, 'resourceId')?.split(',')];
    if ([box, ids, filter].filter(Boolean).length > 1)
      invalid('filter', 'Give only one of BBOX, FILTER and RESOURCEID.');
    if (filter) return live.wfsFilter(filter);
    const crsName = box?.length === 5 ? box.pop() : undefined;
    return { ids, box: box && live.wfsBox(corners(box), crsName) };
  }

  return {
    wfsQueries(kvp) {
      if (optional(kvp, 'sortBy')) refuse('OptionNotSupported', 'sortBy', 'This WFS does not sort.');
      const typeNames = optional(kvp, 'typeNames') ?? optional(kvp, 'typeName');
      const groups = perQuery(typeNames ?? (optional(kvp, 'resourceId') ? '' : required(kvp, 'typeNames')));
      if (groups.length > MOST_QUERIES) invalid('typeNames', `A request may hold at most ${MOST_QUERIES} queries.`);
      const valueFor = (name: string, index: number): string | undefined => {
        const values = perQuery(optional(kvp, name) ?? '');
        if (values.length !== 1 && values.length !== groups.length)
          invalid(name, `Give one ${name}, or one for each query.`);
        return values[values.length > 1 ? index : 0] || undefined;
      };
      return groups.map((group, index) => ({
        layers: typeNames
          ? [...new Set(group.split(',').flatMap((name) => live.wfsLayersNamed(name)))]
          : live.wfsLayers(),
        crs: live.wfsCrs(valueFor('srsName', index), 'srsName'),
        ...selection(kvp, valueFor('filter', index)),
      }));
    },

    wfsLayersNamed(typeName) {
      const name = typeName.slice(typeName.indexOf(':') + 1);
      const layer = live.mdsLayerNamed(name);
      if (layer && live.wfsLayers().includes(layer)) return [layer];
      return invalid(
        'typeNames',
        `There is no feature type "${typeName}".${didYouMean(name.slice(0, 100), live.wfsLayers())}`,
      );
    },

    wfsCrs: (name, parameter) =>
      name === undefined
        ? DEFAULT_CRS
        : (featureCrs(name) ?? invalid(parameter, `The CRS "${name}" is not offered. Use ${DEFAULT_CRS.name}.`)),

    wfsBox(written, crsName) {
      if (written[0] > written[2] || written[1] > written[3]) invalid('bbox', 'A box gives its lower corner first.');
      return reordered(written, live.wfsCrs(crsName, 'bbox'));
    },

    wfsFilter(xml) {
      const filter = clientXml(xml, 'filter', limits);
      const tests = filter.elements;
      if (!filter.is('*:Filter') || tests.length === 0)
        invalid('filter', 'A filter is a fes:Filter with a test in it.');
      if (tests.every((test) => test.is('*:ResourceId')))
        return { ids: tests.map((test) => test.attribute('rid') ?? '') };
      const envelope = tests.length === 1 ? filter.first('*:BBOX/*:Envelope') : undefined;
      if (!envelope)
        refuse('OptionNotSupported', 'filter', 'This WFS filters by ResourceId, or by one BBOX with a gml:Envelope.');
      const property = filter.textOf('*:BBOX/*:ValueReference') ?? 'Shape';
      if (!/(^|[:/])Shape$/.test(property)) invalid('filter', `The geometry property is Shape, not "${property}".`);
      const numbers = ['*:lowerCorner', '*:upperCorner'].flatMap((name) => envelope.textOf(name)?.split(/\s+/) ?? []);
      return { box: live.wfsBox(corners(numbers), envelope.attribute('srsName')) };
    },

    wfsPageLimit: () => limits.pageFeatures,

    wfsPaging(kvp) {
      const resultType = optional(kvp, 'resultType') ?? 'results';
      if (!/^(results|hits)$/i.test(resultType))
        invalid('resultType', `RESULTTYPE must be results or hits, but is "${resultType}".`);
      const most = live.wfsPageLimit();
      return {
        start: wholeNumber('startIndex', optional(kvp, 'startIndex') ?? '0'),
        count: Math.min(most, wholeNumber('count', optional(kvp, 'count') ?? String(most))),
        hitsOnly: resultType.toLowerCase() === 'hits',
      };
    },
  };
}
