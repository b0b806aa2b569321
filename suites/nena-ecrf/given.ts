import { SOS } from '../../formats/lost/protocol.js';
import { quietly, setUp, untested, type Context } from '../harness/index.js';
import type { Answer, Question } from './client.js';
import { figuresFor, TEST_BOUNDARIES } from './effects.js';
import type { Fixtures } from './fixtures.js';
import { expectRoute, expectRoutes, OPEN_SEA, type Spot, type Spots } from './spots.js';

const MOST_SERVICES = 6;
const UNHEARD_OF = `${SOS}.plumbline`;

/** For the points that a check is about. It has the effects of planting any that are not the target's own. */
export function noteReliance(context: Context, spots: Spots): Spots {
  for (const { kind } of spots.filter(({ isPlanted }) => isPlanted)) {
    context.causes(TEST_BOUNDARIES);
    context.causes(figuresFor(kind));
  }
  return spots;
}

/** A point that should simply be routed: one of the target's own if any is known, or else a planted one. */
export function ordinarySpot({ facts, spots }: Fixtures): Spot {
  return facts.spots.find(({ kind }) => kind === 'inside' || kind === 'border') ?? spots('inside')[0];
}

export function ordinaryAnswer(fixtures: Fixtures): Promise<Answer> {
  return setUp('get a mapping', () => expectRoute(fixtures.ecrf, ordinarySpot(fixtures)));
}

/** The answer for a sub-service of sos that nobody has, which a server may replace with another. */
export async function substituteAnswer(fixtures: Fixtures): Promise<{ service: string; answer: Answer }> {
  const { place } = fixtures.facts.spots.find(({ kind }) => kind === 'sos') ?? ordinarySpot(fixtures);
  const service = UNHEARD_OF;
  return { service, answer: await setUp('get an answer', () => fixtures.ecrf.find({ service, place })) };
}

/** Answers that are not errors, as varied as can be had: for each known service, with a boundary, and with warnings. */
export async function sampleAnswers(fixtures: Fixtures): Promise<Answer[]> {
  const answers = [await ordinaryAnswer(fixtures)];
  const spot = ordinarySpot(fixtures);
  const inside = fixtures.facts.spots.filter(({ kind }) => kind === 'inside');
  const questions: Question[] = [
    ...[...new Map(inside.map((each) => [each.service, each])).values()].slice(0, MOST_SERVICES),
    { ...spot, attributes: { serviceBoundary: 'value' } },
    { ...spot, service: UNHEARD_OF },
    { ...spot, place: OPEN_SEA },
  ];
  for (const question of questions) {
    const answer = await quietly(() => fixtures.ecrf.find(question));
    if (answer && answer.root.localName !== 'errors') answers.push(answer);
  }
  return answers;
}

/** An error: from an area with no responder, for a service that nobody has, or for a profile that nobody knows. */
export async function errorAnswer({ context, ecrf, facts }: Fixtures): Promise<Answer> {
  const questions: Question[] = [
    ...facts.spots.filter(({ kind }) => kind === 'notImplemented').slice(0, 1),
    { service: `urn:service:${context.digits(12)}`, place: OPEN_SEA },
    { service: SOS, place: OPEN_SEA, unknownProfile: 'alone' },
  ];
  for (const question of questions) {
    const answer = await setUp('get an answer', () => ecrf.find(question));
    if (answer.root.localName === 'errors') return answer;
  }
  return untested('no question drew an error from the target: set options.notImplemented');
}

/** Shows that the target routes ordinary points, so that one answer to everything cannot pass for the right one. */
export async function routesBeside(fixtures: Fixtures, spot: Spot): Promise<void> {
  const inside = fixtures.facts.spots.filter(({ kind }) => kind === 'inside');
  const alike = inside.filter(({ service }) => service.toLowerCase() === spot.service.toLowerCase());
  const [first = ordinarySpot(fixtures)] = spot.beside ?? alike;
  const other = [...alike, ...inside].find(({ uris }) => uris[0] !== first.uris[0]);
  const beside = spot.beside ?? (other ? [first, other] : [first]);
  await setUp('route an ordinary point', () => expectRoutes(fixtures.ecrf, beside));
}
