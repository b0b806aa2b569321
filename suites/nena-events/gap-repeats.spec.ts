import { DAY, MINUTE, SECOND } from '../../formats/time.js';
import { advanceClock, CLOCK, setUp, untested } from '../harness/index.js';
import { SEA_BOUNDARIES } from './effects.js';
import type { Figure, Sea } from './sea.js';
import { AN_HOUR, grantedIn } from './subscriber.js';
import { check, type Fixtures } from './suite.js';
import { describe, watch, type Watch } from './watch.js';

const LONG = 96 * AN_HOUR;
const MOST_REFRESHES = 30;

/** Moves the clock a day on, with as many refreshes as the subscription needs to last through it. */
async function passADay({ context, gaps }: Fixtures, sea: Sea, heard: Watch): Promise<void> {
  const granted = SECOND * (await setUp('learn when the subscription expires', () => grantedIn(heard.response)));
  const lasts = (days: number): boolean => granted > days * (DAY + 10 * MINUTE);
  const step = lasts(1) ? Infinity : 0.9 * granted;
  if (step * MOST_REFRESHES < DAY)
    untested('the subscriptions that the target grants are too short to follow for a day');
  const refresh = (): Promise<unknown> =>
    setUp('keep the subscription', () => gaps().refresh(heard.subscription, { Expires: LONG }));
  if (!lasts(2)) await refresh();
  // A refresh may bring every standing report. That does for a repeat only where each subscriber must refresh daily.
  if (lasts(1) && !lasts(2)) await heard.marker(sea);
  heard.forget();
  for (let left = DAY + MINUTE; left > 0; left -= step) {
    await advanceClock(context, Math.min(left, step));
    if (left > step) await refresh();
  }
}

async function reportedOnce(heard: Watch, figures: Figure[]): Promise<void> {
  for (const figure of figures) await setUp('get a first report', () => heard.reported(figure));
}

check.with(SEA_BOUNDARIES, CLOCK)(
  'report-is-repeated-daily',
  ['repeat.daily'],
  async (fixtures) => {
    const sea = fixtures.sea();
    const heard = await watch(fixtures, LONG);
    const figures = [sea.draw({ kind: 'gap' }), sea.draw({ kind: 'overlap' })];
    await sea.publish(...figures);
    await reportedOnce(heard, figures);

    for (const day of ['first', 'second']) {
      await passADay(fixtures, sea, heard);

      for (const figure of figures) await heard.reported(figure, `a repeat on the ${day} day`);
    }
  },
  { alone: true },
);

check.with(SEA_BOUNDARIES, CLOCK)(
  'repeats-stop-once-mended',
  ['repeat.until-mended'],
  async (fixtures) => {
    const sea = fixtures.sea();
    const heard = await watch(fixtures, LONG);
    const [standing, closed, shrunk] = [
      sea.draw({ kind: 'gap' }),
      sea.draw({ kind: 'gap' }),
      sea.draw({ kind: 'gap' }),
    ];
    await sea.publish(standing, closed, shrunk);
    await reportedOnce(heard, [standing, closed, shrunk]);
    const small = (sea.threshold ?? 0) >= 1 ? ({ kind: 'gap', area: (sea.threshold ?? 0) / 2 } as const) : undefined;
    const mended = [sea.redraw(closed, { kind: 'sound' }), sea.redraw(shrunk, small ?? { kind: 'sound' })];

    await heard.marker(sea, ...mended);
    await passADay(fixtures, sea, heard);

    await setUp('get a repeat of a gap that remains', () => heard.reported(standing, 'a repeat on the first day'));
    await heard.marker(sea);
    for (const figure of mended) heard.expectNone(figure, `a gap that was mended to ${describe(figure)}`);
  },
  { alone: true },
);
