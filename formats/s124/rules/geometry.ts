/** Reference systems, coordinates, rings and the envelope. */
import { samePlace, writtenPath } from '../../gml/geometry.js';
import { metresApart } from '../../geometry/distances.js';
import { error, warning } from '../../judging/finding.js';
import { swapSign, type SwapSign } from '../axes.js';
import type { LngLat } from '../model.js';
import type { Coordinates, Survey } from './survey.js';

type Box = [lower: LngLat, upper: LngLat];

/** 0.3 mm on a chart at 1:10,000. */
const LEAST_METRES = 3;
const ROUNDING_DEGREES = 1e-7;
const WGS_84 = /EPSG(?:\b.*\D)?4326$/i;
const SIGNS: Record<SwapSign, string> = {
  range: 'are longitude first: a latitude is beyond 90 degrees',
  text: 'are longitude first: only then do they match the position in the text',
  envelope: 'seem to be longitude first: only then do they lie in the envelope',
  country: "seem to be longitude first: only then do they lie in the producer's waters",
};

const shown = ([lng, lat]: LngLat): string => `${lat} ${lng}`;

function checkSystems(survey: Survey, places: Coordinates[]): void {
  const [first] = survey.systems;
  const foreign = survey.systems.find(({ value }) => !WGS_84.test(value));
  if (foreign)
    survey.iho('S124_Dev0117', foreign.node, `${foreign.value} is not EPSG:4326.`, 'Use EPSG:4326, latitude first.');
  const other = survey.systems.find(({ value }) => value !== first?.value);
  if (other)
    survey.warn(
      '100_0181',
      other.node,
      `The srsName ${other.value} differs from ${first?.value}.`,
      'Write the same one everywhere.',
    );
  const bare = places.find(({ hasSystem }) => !hasSystem);
  if (bare && !survey.partial && !survey.coordinates.some(({ isBound, hasSystem }) => isBound && hasSystem)) {
    survey.warn(
      '100_0180',
      bare.node,
      'Neither this geometry nor an envelope has an srsName.',
      'Name EPSG:4326 on one of them.',
    );
  }
}

function checkCoordinates(survey: Survey, { node, positions }: Coordinates, inDegrees: boolean): void {
  if (positions.some((position) => position.some(Number.isNaN))) {
    if (survey.partial) return;
    survey.findings.push(
      error(
        'coordinates',
        node.line,
        'The coordinates are not whole pairs of numbers.',
        'Write a latitude and a longitude for each position.',
      ),
    );
  }
  if (!inDegrees) return;
  const beyond = positions.find(([lng, lat]) => Math.abs(lat) > 90 || Math.abs(lng) > 180);
  if (beyond)
    survey.warn(
      '100_0183',
      node,
      `${shown(beyond)} is out of range.`,
      'Latitudes reach 90 degrees, and longitudes 180.',
    );
  const crowded = positions.find(
    (each, index) => index > 0 && metresApart(each, positions[index - 1] ?? each) < LEAST_METRES,
  );
  if (crowded)
    survey.iho(
      'S124_Dev0129',
      node,
      `${shown(crowded)} is within ${LEAST_METRES} m of the vertex before it.`,
      'Thin out the vertices.',
    );
}

function checkRings(survey: Survey): void {
  for (const { node, axes } of survey.partial ? [] : survey.rings) {
    const path = writtenPath(node, survey.targets, axes);
    const [first, last] = [path[0], path.at(-1)];
    if (!first || !last || path.flat().some(Number.isNaN)) continue;
    // The end of an arc is computed, so it meets the next segment only roughly.
    if (node.localName === 'Ring' && node.first('//*:radius')) continue;
    const { line } = node.first('*:posList') ?? node;
    if (!samePlace(first, last)) {
      survey.findings.push(
        error(
          'open-ring',
          line,
          `The ring starts at ${shown(first)} but ends at ${shown(last)}.`,
          'Repeat the first position at the end.',
        ),
      );
    } else if (path.length < 4) {
      survey.findings.push(
        error(
          'open-ring',
          line,
          'The ring has too few positions to enclose an area.',
          'Give at least three corners, then the first again.',
        ),
      );
    }
  }
}

/** A box whose west is greater than its east crosses the antimeridian. */
function covers([[west, south], [east, north]]: Box, [lng, lat]: LngLat): boolean {
  const [afterWest, beforeEast] = [lng >= west - ROUNDING_DEGREES, lng <= east + ROUNDING_DEGREES];
  const between = west <= east ? afterWest && beforeEast : afterWest || beforeEast;
  return between && lat >= south - ROUNDING_DEGREES && lat <= north + ROUNDING_DEGREES;
}

/** Whether the positions all lie beyond one side of the box, so that no line between them can enter it. */
function isApart([[west, south], [east, north]]: Box, positions: LngLat[]): boolean {
  const sides: ((position: LngLat) => boolean)[] = [([, lat]) => lat < south, ([, lat]) => lat > north];
  if (west > east) sides.push(([lng]) => lng < west && lng > east);
  else
    sides.push(
      ([lng]) => lng < west,
      ([lng]) => lng > east,
    );
  return sides.some((side) => positions.every(side));
}

function checkEnvelope(survey: Survey, places: Coordinates[], box: Box): void {
  const reported = new Set<Coordinates['member']>();
  for (const { node, positions, member } of places) {
    const outside = positions.find((position) => !position.some(Number.isNaN) && !covers(box, position));
    if (!outside || reported.has(member)) continue;
    reported.add(member);
    const hint = `The envelope runs from ${shown(box[0])} to ${shown(box[1])}. Widen it, or mend the geometry.`;
    survey.warn(
      survey.isNumbered ? 'S124_Dev0100' : 'outside-envelope',
      node,
      `${shown(outside)} is outside the dataset's envelope.`,
      hint,
    );
    const whole = places.filter((each) => each.member === member).flatMap((each) => each.positions);
    if (member && isApart(box, whole))
      survey.iho('S124_Dev119', member, `${member.localName} lies wholly outside the envelope.`, hint);
  }
}

function checkAxes(survey: Survey, places: Coordinates[], box: Box | undefined): void {
  const [first] = places;
  const positions = places.flatMap((each) => each.positions).filter((position) => !position.some(Number.isNaN));
  if (!first || positions.length === 0) return;
  const sign = swapSign(positions, {
    texts: survey.named('text').map(({ text }) => text),
    envelope: box && { type: 'LineString', coordinates: box },
    country: ['nationality', 'countryName', 'country'].flatMap((name) => survey.named(name))[0]?.text,
  });
  if (!sign) return;
  const report = sign === 'range' || sign === 'text' ? error : warning;
  survey.findings.push(
    report(
      'swapped-axes',
      first.node.line,
      `The coordinates ${SIGNS[sign]}.`,
      'In EPSG:4326 the latitude comes first.',
    ),
  );
}

export function checkGeometry(survey: Survey): void {
  const places = survey.coordinates.filter(({ isBound }) => !isBound);
  const [lower, upper] = survey.coordinates
    .filter(({ isBound, member }) => isBound && !member)
    .flatMap(({ positions }) => positions);
  const box: Box | undefined = lower && upper && ![...lower, ...upper].some(Number.isNaN) ? [lower, upper] : undefined;
  const inDegrees = survey.systems.every(({ value }) => WGS_84.test(value) || /CRS:?84$/i.test(value));
  checkSystems(survey, places);
  for (const each of survey.coordinates) checkCoordinates(survey, each, inDegrees);
  checkRings(survey);
  if (box) checkEnvelope(survey, places, box);
  if (inDegrees) checkAxes(survey, places, box);
}
