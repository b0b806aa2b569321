/** Reads what a GetFeature request asks for. */
import type { Envelope } from '../../../../../formats/geopackage/model.js';
import { type Crs, DEFAULT_CRS, featureCrs, reordered } from '../../../../../formats/ows/crs.js';
import { didYouMean } from '../../../../../formats/suggest.js';
import type { Limits } from '../../../../host/limits.js';
import type { Layers } from '../layers.js';
import { corners, invalid, type Kvp, optional, refuse, required, wholeNumber } from '../ows.js';
import type { WfsCapabilities } from './capabilities.js';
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

const MOST_QUERIES = 100;

/** `(a)(b)` has a value for each of two queries. */
const perQuery = (value: string): string[] =>
  value.startsWith('(') && value.endsWith(')') ? value.slice(1, -1).split(')(') : [value];

/** A `+` that a client did not escape arrives as a space. */
const formatKey = (format: string): string => format.toLowerCase().replace(/[\s+"]/g, '');

export class Queries {
  constructor(
    private readonly layers: Layers,
    private readonly capabilities: WfsCapabilities,
    private readonly limits: Limits,
  ) {}

  queriesIn(kvp: Kvp): Query[] {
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
        ? [...new Set(group.split(',').flatMap((name) => this.featureTypesNamed(name)))]
        : this.capabilities.featureTypes(),
      crs: this.queryCrs(valueFor('srsName', index), 'srsName'),
      ...this.#selection(kvp, valueFor('filter', index)),
    }));
  }

  /** The one layer of a type name, with any prefix or none. */
  featureTypesNamed(typeName: string): string[] {
    const name = typeName.slice(typeName.indexOf(':') + 1);
    const layer = this.layers.layerNamed(name);
    if (layer && this.capabilities.featureTypes().includes(layer)) return [layer];
    return invalid(
      'typeNames',
      `There is no feature type "${typeName}".${didYouMean(name.slice(0, 100), this.capabilities.featureTypes())}`,
    );
  }

  /** `parameter` is `bbox` or `srsName`. */
  queryCrs(name: string | undefined, parameter: string): Crs {
    return name === undefined
      ? DEFAULT_CRS
      : (featureCrs(name) ?? invalid(parameter, `The CRS "${name}" is not offered. Use ${DEFAULT_CRS.name}.`));
  }

  /** Takes the corners as written, and gives west, south, east, north. */
  queryBox(written: Envelope, crsName: string | undefined): Envelope {
    if (written[0] > written[2] || written[1] > written[3]) invalid('bbox', 'A box gives its lower corner first.');
    return reordered(written, this.queryCrs(crsName, 'bbox'));
  }

  readFilter(xml: string): Selection {
    const filter = clientXml(xml, 'filter', this.limits);
    const tests = filter.elements;
    if (!filter.is('*:Filter') || tests.length === 0) invalid('filter', 'A filter is a fes:Filter with a test in it.');
    if (tests.every((test) => test.is('*:ResourceId')))
      return { ids: tests.map((test) => test.attribute('rid') ?? '') };
    const envelope = tests.length === 1 ? filter.first('*:BBOX/*:Envelope') : undefined;
    if (!envelope)
      refuse('OptionNotSupported', 'filter', 'This WFS filters by ResourceId, or by one BBOX with a gml:Envelope.');
    const property = filter.textOf('*:BBOX/*:ValueReference') ?? 'Shape';
    if (!/(^|[:/])Shape$/.test(property)) invalid('filter', `The geometry property is Shape, not "${property}".`);
    const numbers = ['*:lowerCorner', '*:upperCorner'].flatMap((name) => envelope.textOf(name)?.split(/\s+/) ?? []);
    return { box: this.queryBox(corners(numbers), envelope.attribute('srsName')) };
  }

  pagingIn(kvp: Kvp): Paging {
    const resultType = optional(kvp, 'resultType') ?? 'results';
    if (!/^(results|hits)$/i.test(resultType))
      invalid('resultType', `RESULTTYPE must be results or hits, but is "${resultType}".`);
    const most = this.capabilities.pageLimit();
    return {
      start: wholeNumber('startIndex', optional(kvp, 'startIndex') ?? '0'),
      count: Math.min(most, wholeNumber('count', optional(kvp, 'count') ?? String(most))),
      hitsOnly: resultType.toLowerCase() === 'hits',
    };
  }

  /** The media type of a schema or of features. */
  outputFormatIn(kvp: Kvp): string {
    const offered = this.capabilities.outputFormats();
    const asked = optional(kvp, 'outputFormat') ?? offered[0] ?? '';
    return (
      offered.find((format) => formatKey(format) === formatKey(asked)) ??
      invalid('outputFormat', `There is no output format "${asked}". Choose from: ${offered.join(', ')}.`)
    );
  }

  #selection(kvp: Kvp, filter: string | undefined): Selection {
    const [box, ids] = [optional(kvp, 'bbox')?.split(','), optional(kvp, 'resourceId')?.split(',')];
    if ([box, ids, filter].filter(Boolean).length > 1)
      invalid('filter', 'Give only one of BBOX, FILTER and RESOURCEID.');
    if (filter) return this.readFilter(filter);
    const crsName = box?.length === 5 ? box.pop() : undefined;
    return { ids, box: box && this.queryBox(corners(box), crsName) };
  }
}
