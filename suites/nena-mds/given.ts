import { ADDRESSES } from '../../formats/nena/layers.js';
import { featuresOf, type Known } from '../common/nena/known.js';
import type { DataOptions } from '../common/nena/data-options.js';
import { Blocked, untested, type Context } from '../harness/index.js';
import { centreOf, vertices } from './boxes.js';
import { counterpart, standardName, type Named } from './layers.js';
import type { FeatureType, MapLayer } from './offers.js';
import { sourceSpecimens } from './source-data.js';
import { ranked, type Kind, type Specimen, type Survey } from './survey.js';
import { STREET_SCALE, THUMBNAIL, View, type Frame } from './view.js';
import { NO_WGS84, type Wfs } from './wfs.js';
import type { Wms } from './wms.js';

const PLURALS: Record<Kind, string> = { Point: 'points', LineString: 'lines', Polygon: 'polygons' };
const KINDS = Object.keys(PLURALS) as Kind[];

function blocked(message: string): never {
  throw new Blocked(message);
}

/** Hands a check something of the target's to ask about, or ends it with the reason why there is none. */
export class Given {
  private fromSource: Specimen[] | undefined;

  constructor(
    private readonly context: Context,
    private readonly wfs: Wfs,
    private readonly wms: Wms,
    private readonly survey: Survey,
    private readonly known: Known,
  ) {}

  /** One for each kind of geometry that the WFS has, points first. */
  specimens(): [Specimen, ...Specimen[]] {
    const [first, ...others] = KINDS.flatMap((kind) => this.survey.specimens[kind] ?? []);
    return first ? [first, ...others] : this.lacking('features');
  }

  specimen(kind?: Kind): Specimen {
    return kind ? (this.survey.specimens[kind] ?? this.lacking(PLURALS[kind])) : this.specimens()[0];
  }

  /** The specimen with the most features, which is at least `count`. */
  several(count: number): Specimen {
    const [largest] = this.specimens().sort((a, b) => b.features.length - a.features.length);
    return largest.features.length >= count ? largest : untested(`needs a layer with ${count} or more features`);
  }

  /** For each kind of geometry, a specimen that the WMS has a layer for: from the WFS, or else from the source data. */
  drawables(kinds: readonly Kind[] = KINDS): Specimen[] {
    const isDrawable = ({ type }: Specimen): boolean => counterpart(type, this.wms.offer.layers) !== undefined;
    return kinds.flatMap((kind) => {
      const served = this.survey.specimens[kind];
      if (served && isDrawable(served)) return [served];
      return this.source().find((each) => each.features[0].shapes[0]?.type === kind && isDrawable(each)) ?? [];
    });
  }

  drawable(kind?: Kind): Specimen {
    const kinds = kind ? [kind] : KINDS;
    const [best] = this.drawables(kinds);
    if (best) return best;
    const all = [...Object.values(this.survey.specimens), ...this.source()];
    const unmatched = all.find(({ features }) => kinds.some((each) => each === features[0].shapes[0]?.type));
    if (unmatched) blocked(`the WMS has no layer for ${unmatched.type.name}`);
    return untested(`needs ${kind ? PLURALS[kind] : 'features'} to look for, and the WFS gave none: set options.data`);
  }

  /** One with features, if there is any. */
  type(): FeatureType {
    const types = ranked(this.wfs.offer.types);
    const filled = types.find(({ name }) => name === this.survey.filled[0]?.name);
    return filled ?? types[0] ?? blocked('the WFS lists no feature type');
  }

  /** The layers that have data, by the WFS or by the source. */
  filled(): Named[] {
    const inSource = ranked(Object.keys(this.known.layers).map((name) => ({ name })));
    return [...this.survey.filled, ...inSource.filter(({ name }) => featuresOf(this.known, name).length > 0)];
  }

  /** Those of the WMS that have data. */
  filledLayers(): MapLayer[] {
    return [...new Set(this.filled().flatMap((each) => counterpart(each, this.wms.offer.layers) ?? []))];
  }

  layer(): MapLayer {
    const { layers } = this.wms.offer;
    return this.filledLayers()[0] ?? layers.find(standardName) ?? layers[0] ?? blocked('the WMS lists no named layer');
  }

  /** A small map of somewhere in the data. */
  glance(frame: Partial<Frame> = THUMBNAIL): View {
    const [specimen] = this.drawables();
    const [place] = specimen ? vertices(specimen.features[0]) : [];
    return new View(place ?? centreOf(this.layer().extent ?? [0, 0, 0, 0]), STREET_SCALE, undefined, frame);
  }

  /** Addresses that the user typed are too rough to judge a pixel by. */
  private source(): Specimen[] {
    const { addresses: typed }: DataOptions = this.context.target.options;
    return (this.fromSource ??= sourceSpecimens(this.known).filter(({ type }) => !typed || type.name !== ADDRESSES));
  }

  private lacking(what: string): never {
    this.type();
    const { setback } = this.survey;
    if (setback) blocked(`could not get ${what}: ${setback}`);
    return untested(this.wfs.facts.projected ? NO_WGS84 : `needs a WFS that holds ${what}`);
  }
}
