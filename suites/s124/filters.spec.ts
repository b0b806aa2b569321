/** The filters that Get and Get List both have. */
import { DAY, HOUR, MINUTE } from '../../formats/time.js';
import { TEST_WARNINGS } from '../common/s124/effects.js';
import {
  areaName,
  boxAround,
  locode,
  LOCODE_KEYS,
  otherStatus,
  polygonOf,
  status,
  type Box,
} from '../common/s124/properties.js';
import { optionsOf } from '../common/s124/settings.js';
import { OPEN_SEA } from '../common/s124/warnings.js';
import { anyOf, setUp, untested } from '../harness/index.js';
import type { Finder } from './finder.js';
import type { Fixtures } from './fixtures.js';
import { CROSSING_LAT, OUTLIER, TRIANGLE } from './probe.js';
import type { Listed } from './register.js';
import { boxOf, hasPlainShape } from './specimens.js';
import { check } from './suite.js';

const writingCheck = check.with(TEST_WARNINGS);

/** Ulaanbaatar, a thousand kilometres from any sea. */
const INLAND_LOCODE = 'MNULN';

const [EXAMPLE_KEY, PROSE_KEY] = LOCODE_KEYS;

/** The name under which the target files the warning, which may be its general area or its locality. */
async function namedArea({ specimens }: Fixtures, finder: Finder): Promise<[Listed, string]> {
  const listed = specimens.one('with an area name', (each) => each.generalAreas.length + each.localities.length > 0);
  const { generalAreas, localities } = listed.warning;
  const [first = '', ...others] = new Set([
    ...localities.filter(() => specimens.arePlanted),
    ...generalAreas,
    ...localities,
  ]);
  const under = (name: string) => (): Promise<string> => finder.finds(listed, areaName(name)).then(() => name);
  return [listed, await anyOf(under(first), ...others.map(under))];
}

function boxesBeside([west, south, east, north]: Box): Box[] {
  return [
    [west, north + 0.1, east, north + 1],
    [west, south - 1, east, south - 0.1],
    [west - 1, south, west - 0.1, north],
    [east + 0.1, south, east + 1, north],
  ];
}

for (const operation of ['get', 'list'] as const) {
  writingCheck(`${operation}-by-area-name`, [`${operation}.by-area-name`], async (fixtures) => {
    const finder = fixtures.finders[operation];

    const [listed, name] = await namedArea(fixtures, finder);

    await finder.misses(listed, areaName(`${name.replace(/\s/g, '').slice(0, -1)}Q7`));
    if (fixtures.specimens.arePlanted) await finder.misses(fixtures.specimens.planted('crossing'), areaName(name));
  });

  writingCheck(`${operation}-by-locode`, [`${operation}.by-locode`], async ({ finders, specimens, context }) => {
    const place = optionsOf(context).locode ?? untested('needs a UN/LOCODE and a position in it: set options.locode');
    const isThere = ([west, south, east, north]: Box): boolean =>
      Math.hypot(east - west, north - south) < 0.05 && Math.hypot(west - place.lng, south - place.lat) < 0.05;
    const listed = specimens.one(`at ${place.code}`, (each) => each.geometries.length > 0 && isThere(boxOf(each, 0)));

    const under = (key: string) => async (): Promise<void> => {
      await finders[operation].finds(listed, locode(key, place.code));
      if (specimens.arePlanted) await finders[operation].misses(specimens.planted('area'), locode(key, place.code));
    };
    await anyOf(under(EXAMPLE_KEY), under(PROSE_KEY));
  });

  writingCheck(`${operation}-by-inland-locode`, [`${operation}.by-locode`], async ({ finders, specimens }) => {
    const listed = specimens.one('with a position', hasPlainShape);

    const under = (key: string) => (): Promise<void> => finders[operation].misses(listed, locode(key, INLAND_LOCODE));
    await anyOf(under(EXAMPLE_KEY), under(PROSE_KEY));
  });

  writingCheck(`${operation}-by-geometry`, [`${operation}.by-geometry`], async ({ finders, specimens }) => {
    const listed = specimens.one('with a position', hasPlainShape);
    const within = await finders[operation].geometryFilter(listed);
    const box = boxOf(listed.warning);

    await finders[operation].finds(listed, within(box));
    for (const beside of boxesBeside(box)) await finders[operation].misses(listed, within(beside));
  });

  writingCheck(`${operation}-by-period`, [`${operation}.by-period`], async ({ finders, specimens, context }) => {
    const finder = finders[operation];
    const listed = specimens.one('with a time of publication', ({ published }) => published !== undefined);
    const { published = 0, cancellation } = listed.warning;
    const during = await finder.periodFilter(listed);
    const now = context.now();

    await finder.finds(listed, during(published - DAY, now + 365 * DAY));
    // A warning that we found may speak of a time long before it was published, or one that is still to come.
    if (!specimens.arePlanted) return finder.misses(listed, during(published - 7300 * DAY, published - 7299 * DAY));
    await finder.finds(listed, during(now + 10 * MINUTE, now + 20 * MINUTE));
    await finder.misses(listed, during(published - 3 * DAY, published - 2 * DAY));
    if (cancellation) await finder.misses(listed, during(cancellation + 2 * DAY, cancellation + 2 * DAY + HOUR));
  });
}

writingCheck('get-filters-must-all-match', ['get.filters-combine'], async (fixtures) => {
  const { get } = fixtures.finders;
  const [listed, name] = await setUp('find a warning by its area', () => namedArea(fixtures, get));

  await get.finds(listed, areaName(name), status(listed.status));
  await get.misses(listed, areaName(name), otherStatus(listed.status));
  await get.misses(listed, areaName(fixtures.warnings.word()), status(listed.status));
});

writingCheck('list-filters-must-all-match', ['list.filters-combine'], async (fixtures) => {
  const { list } = fixtures.finders;
  const [listed, name] = await setUp('find a warning by its area', () => namedArea(fixtures, list));

  const under = (key: string) => async (): Promise<void> => {
    await list.misses(listed, areaName(name), locode(key, INLAND_LOCODE));
    await list.misses(listed, locode(key, INLAND_LOCODE), areaName(name));
  };
  await anyOf(under(EXAMPLE_KEY), under(PROSE_KEY));
});

writingCheck(
  'geometry-is-compared-with-the-shape',
  ['get.true-intersection'],
  async ({ finders: { get }, specimens }) => {
    const triangle = specimens.planted('area');
    const within = await get.geometryFilter(triangle);
    const { west, south, east, north } = TRIANGLE;

    await get.finds(triangle, within(boxAround([west + 0.5, south + 0.5])));
    await get.finds(triangle, within(boxAround([west + 1, south])));
    await get.finds(triangle, within(boxAround(OUTLIER)));
    await get.misses(triangle, within(boxAround([east - 0.3, north - 0.3])));
  },
);

writingCheck('hole-in-a-warning', ['get.holes'], async ({ finders: { get }, specimens, warnings, register }) => {
  const within = await get.geometryFilter(specimens.planted('area'));
  const outline = boxAround(OPEN_SEA, 1);
  const [warning] = await warnings.issue(warnings.make({ geometries: [polygonOf(outline, boxAround(OPEN_SEA, 0.5))] }));
  const listed = await register.listed(warning);
  await setUp('find the warning by its outline', () => get.finds(listed, within(boxAround(OPEN_SEA, 1.1))));

  await get.misses(listed, within(boxAround(OPEN_SEA)));
});

writingCheck('hole-in-a-filter', ['get.holes'], async ({ finders: { get }, specimens }) => {
  const listed = specimens.one('with a position', hasPlainShape);
  const within = await get.geometryFilter(listed);

  await get.misses(listed, within(boxOf(listed.warning, 1), boxOf(listed.warning, 0.5)));
});

writingCheck('geometry-across-the-antimeridian', ['get.antimeridian'], async ({ finders: { get }, specimens }) => {
  const crossing = specimens.planted('crossing');
  const within = await get.geometryFilter(specimens.planted('area'));

  for (const lng of [179, -179]) await get.finds(crossing, within(boxAround([lng, CROSSING_LAT], 0.5)));
  await get.misses(crossing, within(boxAround([0, CROSSING_LAT], 0.5)));
});
