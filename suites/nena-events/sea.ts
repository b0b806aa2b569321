/** Plants pairs of agencies on the high seas, where no real call is routed by their boundaries. */
import type { Position } from 'geojson';
import type { Fields } from '../common/nena/data-options.js';
import { box, drawn, notchedHalves, STANDARD_SERVICES, testBoundaryFields, type Ring } from '../common/nena/drawing.js';
import { featuresOf, type Known, type KnownFeature } from '../common/nena/known.js';
import { offset, Outline } from '../common/nena/outline.js';
import { Planter } from '../common/nena/planter.js';
import { untested, type Context } from '../harness/index.js';
import { SEA_BOUNDARIES } from './effects.js';

/** schemas/config/nena-events.schema.json describes each. */
export interface Settings {
  threshold?: number;
  agencies?: [string, string];
  agencyUris?: [string, string];
  layerNames?: Record<string, string>;
}

export interface Ground {
  /** The definitions of the layers, and one boundary of each without its shape. */
  known: Known;
  /** The layers that a figure is entered in. */
  layers: string[];
  servesTheSea: boolean;
}

export interface Design {
  kind: 'gap' | 'overlap' | 'sound';
  /** In square metres. By default it is well above the threshold. */
  area?: number;
  /** Where the flaw is. The other layers are sound. */
  layers?: string[];
  /** When the flaw comes about, if it is not there yet. */
  from?: number;
}

/** Two agencies side by side, with a square flaw in the middle of their border. A gap is thus closed on all sides. */
export interface Figure extends Required<Omit<Design, 'from'>> {
  centre: Position;
  /** Metres in one step. The figure is ten steps square. */
  step: number;
  agencies: [string, string];
  /** No other figure has these agencies. */
  ownsAgencies: boolean;
  features: KnownFeature[];
}

/** In degrees: a part of the North Pacific that is over 1,000 km from land. Two figures hardly ever meet in it. */
const WATERS = { west: -167, south: 34, width: 16, height: 9 };
const PROVISIONING = 'ProvisioningPolygon';
/** In square metres. */
const HUGE = 1_000_000;
const LEAST_LARGE = 10_000;
const LEAST_STEP = 20;

export function surveyed(known: Known): Ground {
  const services = Object.keys(STANDARD_SERVICES);
  const boundaries = [PROVISIONING, ...services].flatMap((layer) => featuresOf(known, layer));
  // A first provisioning boundary could put all of the real data outside.
  const hasNone = boundaries.length > 0 && featuresOf(known, PROVISIONING).length === 0;
  const middle = [WATERS.west + WATERS.width / 2, WATERS.south + WATERS.height / 2];
  const slimmed = [PROVISIONING, ...services].map((name) => {
    const layer = known.layers[name];
    const models = layer?.features.slice(0, 1).map((each) => ({ ...each, geometry: drawn([], () => []) }));
    return [name, layer && { ...layer, features: models ?? [] }] as const;
  });
  return {
    known: { layers: Object.fromEntries(slimmed), note: '' },
    layers: hasNone ? services : [PROVISIONING, ...services],
    servesTheSea: boundaries.some(({ geometry }) => new Outline(geometry).holds(middle)),
  };
}

/** The rings of the western and the eastern agency. */
function halvesOf({ kind, area, step }: Figure): [Ring, Ring] {
  const half = Math.sqrt(area) / step / 2;
  return kind === 'sound' ? [box(0, 0, 5, 10), box(5, 0, 10, 10)] : notchedHalves(half, kind === 'gap' ? -half : half);
}

export class Sea {
  readonly threshold: number | undefined;
  private readonly context: Context;
  private readonly ground: Ground;
  private readonly planter: Planter;

  constructor(context: Context, ground: Ground) {
    context.requireHook('publish');
    context.causes(SEA_BOUNDARIES);
    if (ground.servesTheSea) untested('the target serves the waters in which test boundaries are planted');
    this.context = context;
    this.ground = ground;
    this.planter = new Planter(context, ground.known, SEA_BOUNDARIES);
    this.threshold = (context.target.options as Settings).threshold;
  }

  /** A figure that the target does not have yet. */
  draw({ kind, from, layers = ['PsapPolygon'], area = this.large }: Design): Figure {
    const { context } = this;
    const { agencies: given }: Settings = context.target.options;
    const name = context.unique();
    const share = (): number => Number(context.digits(5)) / 1e5;
    const figure: Figure = {
      ...{ kind, layers, area },
      centre: [WATERS.west + share() * WATERS.width, WATERS.south + share() * WATERS.height],
      step: Math.max(LEAST_STEP, Math.sqrt(area) / 4),
      agencies: given ?? [`west.${name}.example`, `east.${name}.example`],
      ownsAgencies: given === undefined,
      features: [],
    };
    // An overlap to come is a patch that takes effect, and a gap to come is a patch that expires.
    const present: Figure = from !== undefined && kind === 'overlap' ? { ...figure, kind: 'sound' } : figure;
    for (const layer of this.ground.layers) {
      const rings = halvesOf(layers.includes(layer) ? present : { ...figure, kind: 'sound' });
      figure.features.push(...rings.map((ring, side) => this.boundary(figure, layer, side, ring)));
    }
    if (from !== undefined) figure.features.push(...layers.flatMap((layer) => this.patches(figure, layer, from)));
    return figure;
  }

  /** The same features, with the flaw closed or of another size. */
  redraw(figure: Figure, changes: Pick<Design, 'kind' | 'area'>): Figure {
    const changed = { ...figure, ...changes };
    const DateUpdate = new Date(this.context.now()).toISOString();
    const features = figure.layers.flatMap((name) => {
      const pair = figure.features.filter(({ layer }) => layer === name);
      return pair.map((feature, side) => ({
        ...feature,
        geometry: this.shape(figure, halvesOf(changed)[side] ?? []),
        fields: { ...feature.fields, DateUpdate },
      }));
    });
    return { ...changed, features };
  }

  /** As one transaction. */
  publish(...figures: Figure[]): Promise<void> {
    return this.planter.publish(...figures.flatMap(({ features }) => features));
  }

  private get large(): number {
    return this.threshold === undefined ? HUGE : Math.max(LEAST_LARGE, 4 * this.threshold);
  }

  /** For a gap, each agency's half of the square. For an overlap, a square of the eastern agency in the western one. */
  private patches(figure: Figure, layer: string, from: number): KnownFeature[] {
    const half = Math.sqrt(figure.area) / figure.step / 2;
    const [low, high] = [5 - half, 5 + half];
    const time = new Date(from).toISOString();
    if (figure.kind === 'overlap')
      return [this.boundary(figure, layer, 1, box(5 - 2 * half, low, 5, high), { Effective: time })];
    return [box(low, low, 5, high), box(5, low, high, high)].map((ring, side) =>
      this.boundary(figure, layer, side, ring, { Expire: time }),
    );
  }

  private shape({ centre, step }: Figure, ring: Ring): KnownFeature['geometry'] {
    return drawn([[ring]], (east, north) => offset(centre, (east - 5) * step, (north - 5) * step));
  }

  private boundary(figure: Figure, layer: string, side: number, ring: Ring, dates: Fields = {}): KnownFeature {
    const agency = figure.agencies[side] ?? '';
    const feature = this.planter.draft(layer, this.shape(figure, ring), {
      ...testBoundaryFields(`sip:${this.context.unique()}@plumbline.example`),
      ServiceURN: featuresOf(this.ground.known, layer)[0]?.fields.ServiceURN ?? STANDARD_SERVICES[layer],
      DiscrpAgID: agency,
      Agency_ID: agency,
      ...dates,
    });
    const NGUID = String(feature.fields.NGUID).replace(/[^:@]+$/, () => agency);
    return { ...feature, fields: { ...feature.fields, NGUID } };
  }
}
