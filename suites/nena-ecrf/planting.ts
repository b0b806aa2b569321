/** Plants the probe's figures, and finds out where the target routes them. */
import { InputError } from '../../formats/errors.js';
import { SOS } from '../../formats/lost/protocol.js';
import { Blocked, Untested, violationOf, type Context } from '../harness/index.js';
import type { Known } from '../common/nena/known.js';
import { Planter } from '../common/nena/planter.js';
import type { Ecrf } from './client.js';
import { FLAWED_BOUNDARIES, SHAPED_BOUNDARIES, TEST_BOUNDARIES } from './effects.js';
import { flawedFigures, soundFigures, type Figure } from './figures.js';
import { offshoreSite } from './offshore.js';
import { Plot, SITE_RADIUS, WHOLE, type Cell, type Site } from './plot.js';
import { OWN_LAYER, staysAtHome, type Settings } from './settings.js';
import type { Spots } from './spots.js';
import type { Boundary } from './survey.js';

export interface Planting {
  /** Present when the target routes planted boundaries, or the user says that it does. */
  site?: Site;
  spots: Spots;
  /** Why some or all of the figures are missing, with what to do about it. */
  setback?: string;
}

/** In metres. */
const STEP = { least: 4, usual: 10, most: 50 };
const MOST_AREAS_TRIED = 20;

export interface Ground {
  known: Known;
  boundaries: Boundary[];
  provisioned: Boundary[];
  spots: Spots;
}

function testServiceOf(context: Context, { boundaries }: Ground): string {
  const { testService, routes = [] }: Settings = context.target.options;
  if (testService === undefined) return `urn:emergency:service:responder.${context.unique()}`;
  const wanted = testService.toLowerCase();
  if (wanted.startsWith(SOS) || [...boundaries, ...routes].some(({ service }) => service?.toLowerCase() === wanted))
    throw new InputError(
      `options.testService (${testService}) routes real calls. Name a service that has no boundary.`,
    );
  return testService;
}

/** As deep inside one agency's area as can be, and as large as fits there. */
function siteFor(context: Context, ground: Ground): Site {
  const { known, boundaries, provisioned, spots } = ground;
  const [deepest] = (provisioned.length > 0 ? provisioned : boundaries)
    .filter(({ isSteady }) => isSteady)
    .slice(0, MOST_AREAS_TRIED)
    .flatMap(({ outline, feature }) => outline.depths().map((depth) => ({ ...depth, feature })))
    .sort((a, b) => b.metres - a.metres);
  const agency = deepest?.feature.fields.DiscrpAgID;
  return {
    service: testServiceOf(context, ground),
    layer: OWN_LAYER,
    centre: deepest?.place ?? spots.find(({ kind }) => kind === 'inside')?.place ?? new Planter(context, known).anchor,
    step: deepest ? Math.min(STEP.most, Math.floor(deepest.metres / SITE_RADIUS)) : STEP.usual,
    like: boundaries.find(({ feature }) => feature.fields.DiscrpAgID === agency)?.feature ?? deepest?.feature,
  };
}

/** One transaction that ends with a plain square. Once that is routed, the rest have arrived. Returns why not, if so. */
async function plantFigures(plot: Plot, cell: Cell, figures: Figure[]): Promise<string | undefined> {
  const marker = plot.boundary(cell, [[WHOLE]]);
  try {
    await plot.settle(
      [cell, ...figures.map((each) => each.cell)],
      ...figures.flatMap(({ features }) => features),
      marker,
    );
  } catch (error) {
    if (error instanceof Blocked || error instanceof Untested) return error.message;
    throw error;
  }
  // An effect that was missed once is not waited for again, so each site has its own.
  const effect = `a test boundary in ${plot.site.layer}`;
  const missed = await violationOf(() => plot.shows(effect, plot.spot(cell, 5, 5, marker)));
  return missed && `a planted boundary was not routed: ${missed.message}`;
}

/** Plants only the figures that a selected check needs. */
async function plantAt(context: Context, plot: Plot): Promise<Planting> {
  const spotsOf = (figures: Figure[]): Spots =>
    figures.flatMap(({ spots }) => spots).map((spot) => ({ ...spot, isPlanted: true }));
  const sound = context.mayCause(SHAPED_BOUNDARIES) ? soundFigures(plot) : [];
  const setback = await plantFigures(plot, 'marker', sound);
  if (setback) return { spots: [], setback };

  if (!context.mayCause(FLAWED_BOUNDARIES)) return { site: plot.site, spots: spotsOf(sound) };

  // These go in by themselves, since quality control may rightly refuse them.
  const flawed = flawedFigures(plot);
  const refusal = await plantFigures(plot, 'flawMarker', flawed);
  return { site: plot.site, spots: spotsOf(refusal ? sound : [...sound, ...flawed]), setback: refusal };
}

/** Tries the target's own area under a test service, and then the high seas in a standard layer. */
export async function plant(context: Context, ecrf: Ecrf, ground: Ground): Promise<Planting> {
  if (!context.mayCause(TEST_BOUNDARIES)) return { spots: [] };
  const { testService, testLayer }: Settings = context.target.options;
  const home = siteFor(context, ground);
  const attempt = async (site: Site): Promise<Planting> => {
    const planting = await plantAt(context, new Plot(context, ecrf, ground.known, site));
    return testService === undefined ? planting : { ...planting, site };
  };

  // A standard layer is never planted in at home: a target that routes by layer would send real calls there.
  let atHome: Planting | undefined;
  if ((testLayer ?? OWN_LAYER) === OWN_LAYER) {
    const isCramped = home.step < STEP.least;
    atHome = isCramped ? { spots: [], setback: 'no known area has room for the test boundaries' } : await attempt(home);
    if (atHome.site || staysAtHome(context.target.options)) return atHome;
  }

  const site = await offshoreSite(context, ecrf, ground, STEP.most);
  const atSea = site ? await attempt(site) : { spots: [], setback: 'the target serves the waters that are used' };
  if (atSea.site || !atHome) return atSea;
  const advice = 'If the target serves a URN that no real call asks for, set options.testService';
  return { spots: [], setback: `${atHome.setback}; and at sea, ${atSea.setback}. ${advice}` };
}
