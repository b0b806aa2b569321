import type { Draft } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { at, boxAround, boxBeside, scatter, STEP, WITH_POSITIONS, type Box } from './boxes.js';
import { check } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

// All at sea. Some edges have different numbers of digits, which exposes a comparison as text.
const boxes: Record<string, Box> = {
  'north-east': { ulat: 10.5, ulng: 63.25, llat: 9.5, llng: 64.75 },
  'north-west': { ulat: 31.5, ulng: -41.25, llat: 30.5, llng: -39.75 },
  'south-east': { ulat: -44.5, ulng: 99.25, llat: -45.5, llng: 100.75 },
  'south-west': { ulat: -9.5, ulng: -100.75, llat: -10.5, llng: -99.25 },
};

for (const [name, box] of Object.entries(boxes)) {
  publishingCheck(`box-in-the-${name}`, ['box.selects'], async ({ search, draft, given }) => {
    const { finds, misses } = scatter(draft, box);
    const [lat, lng] = [box.ulat - STEP, box.ulng + STEP];
    misses.push(at(draft, -lat, lng), at(draft, lat, -lng));
    await given.planted(...finds, ...misses);

    await search.expect(box, { finds, misses });
  });
}

publishingCheck('box-from-the-equator-and-prime-meridian', ['box.selects'], async ({ search, draft, given }) => {
  const box = { ulat: 0, ulng: 0, llat: -1.5, llng: 2.5 };
  const { finds, misses } = scatter(draft, box);
  await given.planted(...finds, ...misses);

  await search.expect(box, { finds, misses });
});

publishingCheck('box-across-the-equator-and-prime-meridian', ['box.selects'], async ({ search, draft, given }) => {
  const box = { ulat: 1.5, ulng: -2.5, llat: -0.5, llng: 3.5 };
  const { finds, misses } = scatter(draft, box);
  finds.push(at(draft, 0, 0));
  await given.planted(...finds, ...misses);

  await search.expect(box, { finds, misses });
});

publishingCheck('box-around-a-track', ['box.selects'], async ({ search, draft, given }) => {
  const track = (): [Draft] => [draft.position({ positions: [draft.point(3), draft.point(2), draft.point(1)] })];
  const [record] = await given.records(track, WITH_POSITIONS);

  await search.expect(boxAround(record), { finds: [record] });
  await search.expect(boxBeside(record), { misses: [record] });
});

publishingCheck('box-around-the-latest-position', ['box.selects'], async ({ search, draft, given }) => {
  // A server may go by any position or only the latest; neither the first nor the last in the document is that one.
  const latest = draft.point(1, { lat: -56.25, lng: -110.25 });
  const [record] = await given.planted(draft.position({ positions: [draft.point(3), latest, draft.point(2)] }));

  await search.expect(boxAround({ ...record, positions: [latest] }), { finds: [record] });
});

publishingCheck('box-across-the-antimeridian', ['box.antimeridian'], async ({ search, draft, given }) => {
  const box = { ulat: -54.5, ulng: 178.5, llat: -55.5, llng: -178.5 };
  const { finds, misses } = scatter(draft, box);
  misses.push(at(draft, -55, 0));
  await given.planted(...finds, ...misses);

  await search.expect(box, { finds, misses });
});
