import { SOS } from '../../formats/lost/protocol.js';
import { ADDRESSES } from '../../formats/nena/layers.js';
import { firstContact, quietly, type Context, type Findings, type Reply } from '../harness/index.js';
import { featuresOf, learnData, type Known } from '../common/nena/known.js';
import { answerIn, Ecrf } from './client.js';
import { plant, type Planting } from './planting.js';
import { configuredSpots } from './settings.js';
import { offers, OPEN_SEA, type Spots } from './spots.js';
import { boundariesIn, BOUNDARY_LAYERS, routedAddress, surveyed, type Boundary, type RoutedAddress } from './survey.js';

export interface Facts extends Planting {
  url: string;
  /** The definitions of the layers, and one address. The boundaries have been turned into spots. */
  known: Known;
  address?: RoutedAddress;
}

/** The harness ends every target with a slash, which a LoST URL seldom has. */
async function findUrl(context: Context): Promise<string> {
  const slashed = context.http.resolve(new URL(context.target.url));
  const bare = new URL(slashed);
  bare.pathname = bare.pathname.replace(/\/$/, '');
  const replies: Reply[] = [];
  for (const { href } of bare.href === slashed.href ? [bare] : [bare, slashed]) {
    const reply = await new Ecrf(context, href).send({ service: SOS, place: OPEN_SEA });
    replies.push(reply);
    if (!(await quietly(() => answerIn(reply)))) continue;
    // An error with the status 404 is for a check to report.
    if (reply.status !== 404) await firstContact(context, [() => Promise.resolve(reply)]);
    return href;
  }
  await firstContact(
    context,
    replies.map((reply) => () => Promise.resolve(reply)),
  );
  return (replies[0]?.status === 404 ? slashed : bare).href;
}

/** The URN in the PSAP boundaries, if the target serves them as urn:service:sos alone. */
async function unservedPsapUrn(ecrf: Ecrf, spots: Spots): Promise<string | undefined> {
  const sos = spots.find(({ kind }) => kind === 'sos');
  const own = spots.find(({ kind, place }) => kind === 'inside' && place === sos?.place);
  if (!sos || !own || own.service === SOS) return undefined;
  return quietly(async () => {
    const isUnserved = (await ecrf.find(own)).errors.length > 0 && offers(await ecrf.find(sos), sos.uris);
    return isUnserved ? own.service : undefined;
  });
}

function slimmed({ layers, note }: Known): Known {
  const entries = Object.entries(layers).map(([name, layer]) => {
    return [name, layer && { ...layer, features: name === ADDRESSES ? layer.features.slice(0, 1) : [] }] as const;
  });
  return { layers: Object.fromEntries(entries), note };
}

export async function probe(context: Context): Promise<Findings<Facts>> {
  const url = await findUrl(context);
  const ecrf = new Ecrf(context, url);
  const known = await learnData(context);
  const inLayers = (...layers: string[]): Boundary[] => boundariesIn(known, layers, context.now());
  const [boundaries, provisioned] = [inLayers(...BOUNDARY_LAYERS), inLayers('ProvisioningPolygon')];
  const found = surveyed(known, boundaries, provisioned);
  const address = routedAddress(featuresOf(known, ADDRESSES), boundaries);

  const unserved = await unservedPsapUrn(ecrf, found);
  const all = [...found, ...found.flatMap(({ beside = [] }) => beside), ...(address ? [address] : [])];
  for (const spot of all) if (spot.service === unserved) spot.service = SOS;

  const spots = [...configuredSpots(context.target.options), ...found];
  const planting = await plant(context, ecrf, { known, boundaries, provisioned, spots });
  const notes = [
    known.note,
    unserved && `The target does not serve ${unserved}, so its PSAP boundaries are asked for as ${SOS}.`,
    planting.site?.companions && `The test boundaries are in ${planting.site.layer}, far out in the North Pacific.`,
    planting.setback && `Some test boundaries are missing: ${planting.setback}.`,
  ];
  return {
    facts: { ...planting, url, known: slimmed(known), address, spots: [...spots, ...planting.spots] },
    notes: notes.flatMap((note) => note || []),
  };
}
