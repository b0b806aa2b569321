import { centreOf } from './shapes.js';
import { fail, setUp } from '../harness/index.js';
import { NO_SUCH_NUMBER } from '../common/nena/conversion-checks.js';
import { TEST_FEATURES } from '../common/nena/effects.js';
import { addressOn, numberAt, spoken, type Frontage } from './geography.js';
import type { Given } from './given.js';
import { expectAlong, expectNotConverted, expectOnBlock, IN_PROPORTION, NOT_THE_FAR_END, radiusOf } from './judge.js';
import { isFree, SHARES } from './probe.js';
import { check, type Fixtures } from './suite.js';

const plantingCheck = check.with(TEST_FEATURES);

/** How far across the centre line an answer may be, and the same when it has only four decimals. */
const ACROSS_METRES = 2;
const ROUNDED_METRES = 8;

async function expectPlaced(given: Given, frontages: Frontage[], shares: number[], slack?: number): Promise<void> {
  for (const frontage of frontages)
    for (const number of shares.map((share) => numberAt(frontage, share)))
      expectAlong(await given.geocodeOn(frontage, number), frontage, number, slack);
}

async function expectOnTheirBlocks(
  { given, holdings }: Fixtures,
  frontages: Frontage[],
  shares: number[],
): Promise<void> {
  for (const frontage of frontages)
    for (const number of shares.map((share) => numberAt(frontage, share)))
      expectOnBlock(await given.geocodeOn(frontage, number), frontage, number, holdings);
}

plantingCheck('number-is-placed-on-its-block', ['geocode.centre-line'], async (fixtures) => {
  await expectOnTheirBlocks(fixtures, fixtures.given.roads().flat(), [SHARES.middle]);
});

plantingCheck('range-includes-its-ends', ['geocode.centre-line'], async (fixtures) => {
  const { given, holdings } = fixtures;
  const known = [0, 1].flatMap((share) =>
    given
      .knownRoads()
      .flat()
      .filter((frontage) => isFree(frontage, numberAt(frontage, share), holdings))
      .slice(0, 2)
      .map((frontage) => ({ frontage, share })),
  );
  const scene = given.sceneBeside(known);

  for (const { frontage, share } of known) await expectOnTheirBlocks(fixtures, [frontage], [share]);
  await expectOnTheirBlocks(fixtures, scene?.blocks[1] ?? [], [0, 1]);
});

plantingCheck('number-is-beside-its-line', ['geocode.on-the-line'], async ({ given }) => {
  await expectPlaced(given, given.roads().flat(), [SHARES.middle]);
});

plantingCheck('number-follows-a-bend', ['geocode.on-the-line'], async ({ given }) => {
  await expectPlaced(given, given.scene().bent, [SHARES.middle]);
});

plantingCheck('parity-picks-the-range', ['geocode.side'], async ({ given }) => {
  await expectPlaced(given, given.scene().blocks.flat(), [SHARES.middle]);
});

plantingCheck('number-is-not-across-the-road', ['geocode.side'], async ({ given }) => {
  for (const frontage of given.roads().flat()) {
    const number = numberAt(frontage, SHARES.middle);
    const shape = await setUp('geocode from a centre line', () => given.geocodeOn(frontage, number));
    const { left } = await setUp('geocode from a centre line', () => expectAlong(shape, frontage, number));

    const across = frontage.side === 'L' ? -left : left;
    const isRounded = centreOf(shape).every((degrees) => degrees === Number(degrees.toFixed(4)));
    const [own, other] = frontage.side === 'L' ? ['left', 'right'] : ['right', 'left'];
    if (across - radiusOf(shape) > (isRounded ? ROUNDED_METRES : ACROSS_METRES))
      fail(
        `${spoken(addressOn(frontage, number))} is on the ${own}, but the answer is ${Math.round(across)} m to the ${other}`,
      );
  }
});

plantingCheck('numbers-run-along-the-line', ['geocode.direction'], async ({ given }) => {
  await expectPlaced(given, given.roads().slice(-3).flat(), [SHARES.start, SHARES.end], NOT_THE_FAR_END);
});

plantingCheck('range-may-descend', ['geocode.direction'], async ({ given }) => {
  const known = given
    .knownRoads()
    .flat()
    .filter(({ from, to }) => from > to);
  const frontages = [...known.slice(0, 2), ...(given.sceneBeside(known)?.descending ?? [])];

  await expectPlaced(given, frontages, [SHARES.start, SHARES.end], NOT_THE_FAR_END);
});

plantingCheck('numbers-are-in-proportion', ['geocode.in-proportion'], async ({ given }) => {
  await expectPlaced(given, given.roads().slice(-1).flat(), Object.values(SHARES), IN_PROPORTION);
});

plantingCheck('number-in-no-range', ['geocode.out-of-range'], async ({ gcs, given, subjects }) => {
  const frontage = given.sceneBeside(subjects)?.blocks[0][0];
  const held = frontage ? addressOn(frontage, frontage.from) : (await given.site()).civic;
  await setUp('geocode an address on the street', () => (frontage ? given.planted(held) : gcs.geocode(held)));
  const civic = { ...held, HNO: String(frontage ? 9001 : NO_SUCH_NUMBER), HNC: undefined };

  expectNotConverted(await gcs.ask(civic), spoken(civic));
});
