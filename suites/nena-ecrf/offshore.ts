/** A site for a target that routes only the four standard layers: the high seas, where no real call is routed by it. */
import type { Position } from 'geojson';
import { quietly, type Context } from '../harness/index.js';
import { STANDARD_SERVICES } from '../common/nena/drawing.js';
import type { Ecrf } from './client.js';
import type { Site } from './plot.js';
import type { Settings } from './settings.js';
import { OPEN_SEA } from './spots.js';
import type { Boundary } from './survey.js';

/** The corner of a square degree of the North Pacific, over 1,000 km from land. */
const [WEST, SOUTH] = [-150, 35];
const USUAL_LAYER = 'FirePolygon';

/** Returns nothing if the target serves those waters. Each run takes a spot of its own, since runs share the URN. */
export async function offshoreSite(
  context: Context,
  ecrf: Ecrf,
  { boundaries, provisioned }: Record<'boundaries' | 'provisioned', Boundary[]>,
  step: number,
): Promise<Site | undefined> {
  const { testService, testLayer: layer = USUAL_LAYER }: Settings = context.target.options;
  const agency = provisioned[0]?.feature.fields.DiscrpAgID;
  const entryIn = (name: string): Pick<Site, 'layer' | 'service' | 'like'> => {
    const all = [...provisioned, ...boundaries].filter(({ feature }) => feature.layer === name);
    const model = all.find(({ feature }) => feature.fields.DiscrpAgID === agency) ?? all[0];
    return { layer: name, service: model?.service || (STANDARD_SERVICES[name] ?? ''), like: model?.feature };
  };
  const service = testService ?? entryIn(layer).service;
  const centre = [WEST, SOUTH].map((edge) => edge + Number(context.digits(3)) / 1000);
  const isRouted = async (place: Position): Promise<boolean> =>
    Boolean((await quietly(() => ecrf.find({ service, place })))?.uris.length);

  if (boundaries.some(({ outline }) => outline.holds(centre))) return undefined;
  // A target that has a mapping for the other ocean too has one for any place, and no boundary there.
  if ((await isRouted(centre)) && !(await isRouted(OPEN_SEA))) return undefined;
  // A first provisioning boundary could put all of the real data outside.
  const hasNone = provisioned.length === 0 && boundaries.length > 0;
  const others = hasNone
    ? []
    : ['ProvisioningPolygon', ...Object.keys(STANDARD_SERVICES).filter((name) => name !== layer)];
  return { ...entryIn(layer), service, centre, step, companions: others.map(entryIn) };
}
