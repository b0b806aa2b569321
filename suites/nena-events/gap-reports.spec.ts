import type { Position } from 'geojson';
import { GAP_OVERLAP } from '../../formats/nena/events.js';
import { DAY, MINUTE, parseInstant, SECOND } from '../../formats/time.js';
import { expect, fail, notApplicable, setUp, show, untested } from '../harness/index.js';
import { offset, Outline } from '../common/nena/outline.js';
import { SEA_BOUNDARIES } from './effects.js';
import { requireDegrees, type Report } from './report.js';
import type { Figure, Settings } from './sea.js';
import { check, type Fixtures } from './suite.js';
import { describe, planted, swapped, watch } from './watch.js';

const plantingCheck = check.with(SEA_BOUNDARIES);

const GAP = { kind: 'gap' } as const;
const OVERLAP = { kind: 'overlap' } as const;
/** Far more than two lawful ways to measure differ by, and less than a plain Mercator or degree grid is out by. */
const MARGIN = 1.2;
const [FIRE, EMS, SOUND_LAYERS] = [/fire/i, /ems|medical/i, /psap|police|law/i];

function thresholdOf({ context }: Fixtures, side: 'above' | 'below'): number {
  const { threshold = untested('needs the threshold in square metres: set options.threshold') }: Settings =
    context.target.options;
  if (threshold === 0 && side === 'below') notApplicable('nothing is smaller than a threshold of 0');
  // Coordinates are drawn to the centimetre.
  if (threshold < 1)
    untested("a flaw this small cannot be drawn: raise the target's threshold and options.threshold to 1 m² or more");
  return threshold;
}

function refuse({ notification }: Report, message: string): never {
  return fail(message, notification.reply);
}

plantingCheck('gap-is-reported', ['gap.reported'], async (fixtures) => {
  const { heard, figures } = await planted(fixtures, GAP);

  await heard.reported(figures[0]);
});

plantingCheck('overlap-is-reported', ['overlap.reported'], async (fixtures) => {
  const { heard, figures } = await planted(fixtures, OVERLAP);

  await heard.reported(figures[0]);
});

plantingCheck('update-that-opens-a-gap-is-reported', ['gap.reported', 'gap.only-flaws'], async (fixtures) => {
  const { sea, heard, figures } = await planted(fixtures, { kind: 'sound' });
  await heard.marker(sea);
  heard.expectNone(figures[0]);
  const opened = sea.redraw(figures[0], GAP);

  await sea.publish(opened);

  await heard.reported(opened, 'a report after an update');
});

plantingCheck('report-reaches-every-subscriber', ['gap.to-all'], async (fixtures) => {
  const sea = fixtures.sea();
  const both = [await watch(fixtures), await watch(fixtures)];
  const gap = sea.draw(GAP);

  await sea.publish(gap);

  for (const heard of both) await heard.reported(gap, 'a report to each of two subscribers');
});

plantingCheck('flaw-just-above-the-threshold-is-reported', ['threshold.above'], async (fixtures) => {
  const area = thresholdOf(fixtures, 'above') * MARGIN;

  const { heard, figures } = await planted(fixtures, { ...GAP, area }, { ...OVERLAP, area });

  for (const figure of figures) await heard.reported(figure, 'a report just above the threshold');
});

plantingCheck('flaw-below-the-threshold-is-not-reported', ['threshold.below'], async (fixtures) => {
  const area = thresholdOf(fixtures, 'below') / MARGIN;

  const { sea, heard, figures } = await planted(fixtures, { ...GAP, area }, { ...OVERLAP, area });

  await heard.marker(sea);
  for (const figure of figures) heard.expectNone(figure);
});

plantingCheck('report-has-its-media-type', ['report.media-type'], async (fixtures) => {
  const { heard, figures } = await planted(fixtures, GAP);

  await heard.expectReport(figures[0], ({ notification }) =>
    expect(notification.reply).toHaveMediaType(GAP_OVERLAP.mediaType.toLowerCase()),
  );
});

plantingCheck('report-names-both-agencies', ['report.agencies'], async (fixtures) => {
  const { agencyUris }: Settings = fixtures.context.target.options;
  const { heard, figures } = await planted(fixtures, GAP, OVERLAP);

  for (const figure of figures) {
    await heard.expectReport(figure, (report) => {
      // A URI may be built around the agency's identifier, but the text does not say that it is.
      const expected = agencyUris ?? figure.agencies;
      const uris = report.agencies.filter((each) => typeof each === 'string').map((each) => each.toLowerCase());
      const named = expected.filter((agency) => uris.some((uri) => uri.includes(agency.toLowerCase())));
      if (uris.length >= 2 && named.length === 2) return;
      if (!agencyUris && named.length === 0 && new Set(uris.filter((uri) => URL.canParse(uri))).size >= 2)
        untested(
          `cannot tell which agencies ${show(report.agencies)} are: set options.agencies and options.agencyUris`,
        );
      refuse(report, `the agencies of ${describe(figure)}: expected ${show(expected)}, got ${show(report.agencies)}`);
    });
  }
});

plantingCheck('reports-name-the-flawed-layers', ['report.layers'], async (fixtures) => {
  const { layerNames = {} }: Settings = fixtures.context.target.options;
  const { heard, figures } = await planted(fixtures, { ...GAP, layers: ['FirePolygon', 'EmsPolygon'] });
  const [gap] = figures;
  await setUp('get a report', () => heard.reported(gap, 'a report of a gap in the responder layers'));

  // Each edition has its own names for the layers, and each layer may get a report to itself.
  await fixtures.context.eventually('a report of each layer', () => {
    const reports = heard.about(gap);
    const given = reports.flatMap(({ layers }) => layers);
    const names = given
      .filter((name) => typeof name === 'string' || typeof name === 'number')
      .map((name) => (Object.hasOwn(layerNames, name) && layerNames[name]) || String(name));
    const has = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
    if (has(FIRE) && has(EMS) && !has(SOUND_LAYERS)) return;
    // The text calls the member an enumeration, and does not list its values.
    const unknown = names.filter((name) => name !== '' && ![FIRE, EMS, SOUND_LAYERS].some((each) => each.test(name)));
    if (unknown.length > 0 && !has(SOUND_LAYERS))
      untested(`cannot tell which layers ${show(unknown)} are: set options.layerNames`);
    fail(`the layers of ${describe(gap)}: got ${show(given)}`, reports[0]?.notification.reply);
  });
});

plantingCheck('report-tells-a-gap-from-an-overlap', ['report.gap'], async (fixtures) => {
  const { heard, figures } = await planted(fixtures, GAP, OVERLAP);

  for (const figure of figures) {
    await heard.expectReport(figure, (report) => {
      const expected = figure.kind === 'gap';
      if (report.gap !== expected)
        refuse(report, `gap, for ${describe(figure)}: expected ${expected}, got ${show(report.gap)}`);
    });
  }
});

/** It holds points a little inside the square's corners, and has no vertex more than a little outside. */
function outlines({ centre, area }: Figure, rings: Position[][]): boolean {
  const half = Math.sqrt(area) / 2;
  const corners = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  const square = (share: number): Position[] =>
    corners.map(([east = 0, north = 0]) => offset(centre, east * half * share, north * half * share));
  const reported = new Outline({ type: 'MultiPolygon', coordinates: rings.map((ring) => [ring]) });
  const limit = new Outline({ type: 'Polygon', coordinates: [square(1.1)] });
  return square(0.9).every((place) => reported.holds(place)) && rings.flat().every((place) => limit.boxHolds(place));
}

plantingCheck('report-outlines-the-flaw', ['report.area'], async (fixtures) => {
  const { heard, figures } = await planted(fixtures, GAP, OVERLAP);

  for (const figure of figures) {
    await heard.expectReport(figure, (report) => {
      const { rings, srsName = '' } = report.area ?? refuse(report, 'area: expected a GML polygon in a string');
      requireDegrees(report);
      const turned = rings.map((ring) => ring.map(swapped));
      // Only the URN and URL forms of an EPSG code settle the order of the axes.
      const isOrderOpen = !/^urn:|\/def\/crs\/|CRS:?84/i.test(srsName);
      if (outlines(figure, rings) || (isOrderOpen && outlines(figure, turned))) return;
      const got = outlines(figure, turned) ? `its axes in the wrong order for ${srsName}` : show(turned);
      refuse(report, `area: expected ${describe(figure)}, a square around ${show(swapped(figure.centre))}, got ${got}`);
    });
  }
});

const instantOf = ({ dateTime }: Report): number | undefined =>
  typeof dateTime === 'string' ? parseInstant(dateTime) : undefined;

plantingCheck('present-gap-is-not-dated-ahead', ['report.present'], async (fixtures) => {
  const { heard, figures } = await planted(fixtures, GAP);

  await heard.expectReport(figures[0], (report) => {
    const isPast = (instantOf(report) ?? Infinity) <= fixtures.context.now() + 10 * MINUTE;
    if (report.dateTime !== undefined && !isPast)
      refuse(report, `dateTime: expected none, or a time that has come, got ${show(report.dateTime)}`);
  });
});

for (const [name, design] of [
  ['overlap-that-takes-effect-later-is-dated', OVERLAP],
  ['gap-that-an-expiry-leaves-is-dated', GAP],
] as const) {
  plantingCheck(name, ['report.future'], async (fixtures) => {
    const from = Math.floor((fixtures.context.now() + 3 * DAY) / MINUTE) * MINUTE;

    const { heard, figures } = await planted(fixtures, { ...design, from });

    for (const report of await heard.reported(figures[0], `a report of a future ${design.kind}`)) {
      if (Math.abs((instantOf(report) ?? Infinity) - from) > SECOND)
        refuse(report, `dateTime: expected ${new Date(from).toISOString()}, got ${show(report.dateTime)}`);
    }
  });
}
