import { createHash } from 'node:crypto';
import type { Envelope } from '../../../../formats/geopackage/model.js';
import { gapsAmong, neighbourhoods, outlineOf, overlapsAmong, type Flaw, type Outline } from './gaps.js';
import { SERVICE_LAYERS } from '../../core/layers.js';
import type { Clock } from '../../../host/clock.js';
import type { Atlas, Held } from '../../core/atlas.js';
import { instantIn } from '../../core/dates.js';
import type { Finding } from './model.js';

interface Boundary extends Outline {
  id: number;
  layer: string;
  /** In lower case, as the next two are. */
  agency: string;
  responder: string;
  service: string;
  from: number;
  until: number;
}

const PROVISIONING = 'ProvisioningPolygon';
const COMBINED = 'ServiceBoundaryPolygon';
const LAYERS = [PROVISIONING, ...SERVICE_LAYERS, COMBINED];
const WORLD: Envelope = [-180, -90, 180, 90];
/** How many coming changes of a neighbourhood are looked at. Later ones are reached as these pass. */
const DATES_AHEAD = 50;

const datesAfter = (now: number, boundaries: readonly Boundary[]): number[] =>
  [...new Set(boundaries.flatMap(({ from, until }) => [from, until]))]
    .filter((date) => date > now && date < Infinity)
    .sort((a, b) => a - b);

/** The event names two agencies at least. Where one filed all the data, the others are the responders. */
function agenciesOf(between: readonly Boundary[]): string[] {
  const names = new Set(between.map(({ agency }) => agency));
  if (names.size < 2) for (const { responder } of between) if (responder) names.add(responder);
  return names.size < 2 ? [...names, ...names] : [...names].sort();
}

/** The same in any layer, wherever its rings start. */
function identityOf({ gap, rings, between }: Flaw<Boundary>): string {
  const facts = [gap, rings.flat().map(String).sort(), agenciesOf(between)];
  return createHash('sha256').update(JSON.stringify(facts)).digest('base64');
}

/** One agency may lay a special service over a general one. */
const isConflict = ({ between: [a, b] }: Flaw<Boundary>): boolean =>
  a?.agency !== b?.agency || a?.service === b?.service;

/** Finds the gaps and overlaps in the data. It looks again only where boundaries have changed. */
export class GapFinder {
  /** When a date in the data next changes the findings. */
  nextChange = Infinity;
  private boundaries = new Map<number, Boundary>();
  private known = new Map<string, Flaw<Boundary>[]>();
  private latest: { ids: string; at: number; findings: Finding[] } | undefined;

  constructor(
    private readonly atlas: Atlas,
    private readonly clock: Clock,
  ) {}

  /** Forgets what has been worked out. */
  reset(): void {
    this.nextChange = Infinity;
    this.boundaries.clear();
    this.known.clear();
    this.latest = undefined;
  }

  /** When a boundary is in force. */
  gapLifetime(boundary: Held): { from: number; until: number } {
    return { from: instantIn(boundary, 'Effective') ?? -Infinity, until: instantIn(boundary, 'Expire') ?? Infinity };
  }

  /** Every gap and overlap, of any size. */
  gapFindings(): Finding[] {
    const now = this.clock.now();
    const ids = LAYERS.flatMap((layer) => this.atlas.idsNear(layer, WORLD)).sort((a, b) => a - b);
    const { latest } = this;
    if (latest?.ids === ids.join() && latest.at <= now && now < this.nextChange) return latest.findings;
    const added = this.atlas.features(ids.filter((id) => !this.boundaries.has(id)));
    for (const feature of added) this.boundaries.set(feature.id, this.#boundaryOf(feature));
    const all = ids.flatMap((id) => this.boundaries.get(id) ?? []);
    this.boundaries = new Map(all.map((each) => [each.id, each]));
    this.nextChange = datesAfter(now, all)[0] ?? Infinity;
    this.latest = {
      ids: ids.join(),
      at: now,
      findings: this.#examine(
        all.filter(({ shape }) => shape.length > 0),
        now,
      ),
    };
    return this.latest.findings;
  }

  #boundaryOf(feature: Held): Boundary {
    const { id, layer, properties, geometry } = feature;
    const text = (field: string): string => String(properties[field] ?? '').toLowerCase();
    const names = { agency: text('DiscrpAgID'), responder: text('Agency_ID'), service: text('ServiceURN') };
    return { id, layer, ...names, ...outlineOf(geometry), ...this.gapLifetime(feature) };
  }

  #examine(all: readonly Boundary[], now: number): Finding[] {
    const earlier = this.known;
    this.known = new Map();
    const kindOf = ({ layer, service }: Boundary): string => (layer === COMBINED ? `${layer} ${service}` : layer);
    const found = new Map<string, Finding>();
    for (const kind of new Set(all.map(kindOf))) {
      const [layer = ''] = kind.split(' ');
      const mustCover = SERVICE_LAYERS.includes(layer);
      const members = all.filter((each) => kindOf(each) === kind || (mustCover && each.layer === PROVISIONING));
      for (const group of neighbourhoods(members)) {
        const seen = new Set<string>();
        for (const date of [now, ...datesAfter(now, group).slice(0, DATES_AHEAD)]) {
          const inForce = group.filter(({ from, until }) => from <= date && date < until);
          for (const flaw of this.#flawsOf(layer, inForce, earlier)) {
            const identity = identityOf(flaw);
            if (seen.has(identity)) continue;
            seen.add(identity);
            const { gap, rings, squareMetres, between } = flaw;
            const begins = date > now ? date : undefined;
            const key = `${identity} ${begins}`;
            const layers = [...new Set(found.get(key)?.layers).add(layer)].sort();
            found.set(key, {
              key: `${key} ${layers.join()}`,
              gap,
              rings,
              squareMetres,
              layers,
              agencies: agenciesOf(between),
              begins,
            });
          }
        }
      }
    }
    return [...found.values()];
  }

  #flawsOf(layer: string, inForce: readonly Boundary[], earlier: GapFinder['known']): Flaw<Boundary>[] {
    const key = `${layer} ${inForce.map(({ id }) => id).join()}`;
    const own = inForce.filter((each) => each.layer === layer);
    const toCover = inForce.filter((each) => each.layer !== layer);
    const flaws = earlier.get(key) ?? [...gapsAmong(own, toCover), ...overlapsAmong(own).filter(isConflict)];
    this.known.set(key, flaws);
    return flaws;
  }
}
