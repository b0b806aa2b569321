import { ADDRESSES, ROADS } from '../../formats/nena/layers.js';
import { metresApart } from '../../formats/geometry/distances.js';
import { writePidfLo } from '../../formats/pidf-lo/index.js';
import { spread } from '../../formats/values.js';
import { Blocked, Untested, type Context, type Effect, type Findings } from '../harness/index.js';
import { findService, type Addressing } from '../common/nena/conversion.js';
import { reasonToPlant } from '../common/nena/effects.js';
import { featuresOf, learnData, type Known, type KnownFeature } from '../common/nena/known.js';
import { GEOCODE } from './client.js';
import {
  frontagesOf,
  holds,
  numberAt,
  sameText,
  siteOf,
  spoken,
  stationOf,
  type Frontage,
  type Site,
} from './geography.js';
import { lookalikesAmong, type Lookalikes } from './lookalikes.js';
import { frontagesIn, plantScene, sitesIn, type Scene } from './scene.js';

/** What the target is known to hold, with what was planted. */
export interface Holdings {
  sites: Site[];
  frontages: Frontage[];
  /** There are no other address points and centre lines. */
  complete: boolean;
}

export interface Facts {
  addressing: Addressing;
  /** Only the layers' definitions, for planting. */
  known: Known;
  holdings: Holdings;
  /** Addresses that are the only ones that are written so, the most isolated first. */
  subjects: Site[];
  lookalikes: Lookalikes;
  /** The two sides of some long roads, whose numbers at `SHARES` have no address point and no other road. */
  roads: Frontage[][];
  scene?: Scene;
  /** Why the hook did not plant the scene. */
  setback?: { blocked: boolean; message: string };
}

export const SHARES = { start: 0.1, middle: 0.5, end: 0.9 };

const MOST_CANDIDATES = 80;
const MOST_ROADS = 3;
const SHORTEST_ROAD_METRES = 150;
const FEWEST_NUMBERS = 20;

function subjectsAmong(candidates: Site[], { sites }: Holdings): Site[] {
  const isAlone = (site: Site): boolean =>
    !sites.some(
      (other) => other !== site && other.civic.HNO === site.civic.HNO && spoken(other.civic) === spoken(site.civic),
    );
  const room = (site: Site): number =>
    Math.min(...sites.map((other) => (other === site ? Infinity : metresApart(site.at, other.at))));
  // Other suites plant their features at the first address.
  return spread(
    candidates.filter(({ civic }) => civic.RD && civic.HNO),
    MOST_CANDIDATES,
  )
    .filter(isAlone)
    .map((site) => ({ site, metres: site === candidates[0] ? 0 : room(site) }))
    .sort((a, b) => b.metres - a.metres)
    .map(({ site }) => site);
}

/** Whether nothing but this frontage has the number. */
export const isFree = (frontage: Frontage, number: number, { sites, frontages }: Holdings): boolean =>
  !sites.some(({ civic }) => civic.HNO === String(number) && sameText(civic.RD, frontage.civic.RD)) &&
  frontages.filter(
    (each) => holds(each, number) && sameText(each.civic.RD, frontage.civic.RD) && each.civic.A3 === frontage.civic.A3,
  ).length === 1;

function roadsAmong(candidates: Frontage[][], holdings: Holdings): Frontage[][] {
  const isUsable = (frontage: Frontage): boolean => {
    const { from, to, line } = frontage;
    const [start = [], end = []] = [line[0], line.at(-1)];
    // On a road that doubles back, a place beside one stretch could be measured against another.
    const isOpen = metresApart(start, end) >= Math.max(SHORTEST_ROAD_METRES, 0.8 * stationOf(start, line).length);
    return (
      isOpen &&
      Math.abs(to - from) >= FEWEST_NUMBERS &&
      Object.values(SHARES).every((share) => isFree(frontage, numberAt(frontage, share), holdings))
    );
  };
  const usable = spread(candidates, MOST_CANDIDATES).filter((sides) => sides.length === 2 && sides.every(isUsable));
  const descending = usable.filter((sides) => sides.some(({ from, to }) => from > to)).slice(0, 1);
  return [
    ...new Set([...usable.filter((_, index) => index % Math.ceil(usable.length / MOST_ROADS) === 0), ...descending]),
  ];
}

/** A service may leave out a feature that is not in force, or a road that is not meant for validation. */
function isSurelyServed({ fields: { Effective, Expire, Valid_L, Valid_R } }: KnownFeature, now: number): boolean {
  return !Expire && !(Date.parse(String(Effective)) > now) && Valid_L !== 'N' && Valid_R !== 'N';
}

async function planting(context: Context, known: Known, effect: Effect): Promise<Pick<Facts, 'scene' | 'setback'>> {
  try {
    context.requireHook('publish');
    context.causes(effect);
    return { scene: await plantScene(context, known, effect) };
  } catch (error) {
    if (!(error instanceof Untested || error instanceof Blocked)) throw error;
    return { setback: { blocked: error instanceof Blocked, message: error.message } };
  }
}

export async function probe(context: Context): Promise<Findings<Facts>> {
  const civic = { country: 'US', A1: 'VT', RD: 'Plumbline', STS: 'Street', HNO: '1' };
  const addressing = await findService(context, GEOCODE, writePidfLo({ locations: [{ civic }] }));
  const known = await learnData(context);
  const sites = featuresOf(known, ADDRESSES).map(siteOf);
  const roads = featuresOf(known, ROADS).map(frontagesOf);
  const complete = [ADDRESSES, ROADS].every((layer) => known.layers[layer]?.complete);
  const served = <T>(layer: string, all: T[]): T[] =>
    featuresOf(known, layer).flatMap((feature, index) =>
      isSurelyServed(feature, context.now()) ? all.slice(index, index + 1) : [],
    );
  const own = { sites, frontages: roads.flat(), complete };
  const subjects = subjectsAmong(served(ADDRESSES, sites), own);
  const { scene, setback } = await planting(context, known, reasonToPlant(context, subjects.length === 0));
  const holdings = scene
    ? { sites: [...sites, ...sitesIn(scene)], frontages: [...own.frontages, ...frontagesIn(scene)], complete }
    : own;
  const addresses = known.layers[ADDRESSES];
  const layers = { [ADDRESSES]: addresses && { ...addresses, features: addresses.features.slice(0, 1) } };
  return {
    facts: {
      addressing,
      known: { ...known, layers },
      holdings,
      subjects: scene ? subjectsAmong(served(ADDRESSES, sites), holdings) : subjects,
      lookalikes: lookalikesAmong(served(ADDRESSES, sites), sites),
      roads: roadsAmong(served(ROADS, roads), holdings),
      scene,
      setback,
    },
    notes: [known.note],
  };
}
