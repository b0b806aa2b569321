/** Picks the reports about our own figures out of all that a subscription hears. */
import type { Position } from 'geojson';
import { anyOf, fail, setUp, show, type Context, type Reply, type Subscription } from '../harness/index.js';
import { Outline } from '../common/nena/outline.js';
import { reportsIn, requireDegrees, type Report } from './report.js';
import type { Design, Figure, Sea } from './sea.js';
import { AN_HOUR } from './subscriber.js';
import type { Fixtures } from './suite.js';

export const swapped = ([x = 0, y = 0]: Position): Position => [y, x];

function isNear({ centre, step }: Figure, position: Position): boolean {
  return new Outline({ type: 'Polygon', coordinates: [[centre]] }).boxHolds(position, 6 * step);
}

/** In either order of axes, which is for one check to judge. */
function liesIn(figure: Figure, { area }: Report): boolean {
  return (
    area?.rings.some((ring) => ring.every((each) => isNear(figure, each) || isNear(figure, swapped(each)))) ?? false
  );
}

export const describe = ({ kind, area, layers }: Figure): string =>
  kind === 'sound' ? 'a sound border' : `the ${kind} of ${Number(area.toPrecision(4))} m² in ${layers.join(' and ')}`;

export class Watch {
  readonly subscription: Subscription;
  readonly response: Reply;
  private readonly context: Context;
  /** How many notifications are behind us. */
  private skipped = 0;

  constructor(context: Context, subscription: Subscription, response: Reply) {
    this.context = context;
    this.subscription = subscription;
    this.response = response;
  }

  /** From here on, only new notifications count. */
  forget(): void {
    this.skipped = this.subscription.notifications.length;
  }

  /** Those whose polygon is in the figure or, failing that, those that name its agencies. */
  about(figure: Figure): Report[] {
    const all = this.subscription.notifications.slice(this.skipped).flatMap(reportsIn);
    const placed = all.filter((report) => liesIn(figure, report));
    if (placed.length > 0) return placed;
    if (figure.ownsAgencies)
      return all.filter(({ agencies }) => figure.agencies.some((agency) => JSON.stringify(agencies).includes(agency)));
    // Where the agencies do not tell the reports apart, one that we cannot place may be the figure's.
    all.forEach(requireDegrees);
    return [];
  }

  /** `effect` keeps one kind of report that never comes from shortening the wait for another. */
  reported(figure: Figure, effect = `a report of a ${figure.kind}`): Promise<[Report, ...Report[]]> {
    return this.context.eventually(effect, () => {
      const [first, ...others] = this.about(figure);
      if (first) return [first, ...others];
      const { notifications, agent } = this.subscription;
      const unread = notifications.findLast((each) => each.message.body !== '' && reportsIn(each).length === 0);
      const hint = unread
        ? `; this body is no report: ${show(unread.message.body)}`
        : agent.trouble
          ? `; ${agent.trouble}`
          : '';
      return fail(
        `expected ${effect}: ${describe(figure)} at ${show(swapped(figure.centre))}, got none${hint}`,
        unread?.reply,
      );
    });
  }

  /** Holds if it does for any report about the figure. */
  async expectReport(figure: Figure, judge: (report: Report) => void): Promise<void> {
    const [first, ...others] = await setUp('get a report', () => this.reported(figure));
    await anyOf(() => judge(first), ...others.map((report) => () => judge(report)));
  }

  /** Plants a gap after all that went before, and waits for its report. */
  async marker(sea: Sea, ...along: Figure[]): Promise<Figure> {
    const marker = sea.draw({ kind: 'gap' });
    await sea.publish(...along, marker);
    await setUp('get a report of a large gap', () => this.reported(marker));
    return marker;
  }

  /** A notifier may report the open water around a figure, which is not the figure's flaw. */
  expectNone(figure: Figure, what = describe(figure)): void {
    const report = this.about(figure).find((each) => liesIn(figure, each) || !each.area);
    if (report) fail(`expected no report of ${what}, got one`, report.notification.reply);
  }
}

export async function watch({ context, gaps }: Fixtures, Expires = AN_HOUR): Promise<Watch> {
  const { subscription, response } = await gaps().active({ Expires });
  return new Watch(context, subscription, response);
}

/** Subscribes, and then plants one figure for each design, in one transaction. */
export async function planted<const Designs extends Design[]>(
  fixtures: Fixtures,
  ...designs: Designs
): Promise<{ sea: Sea; heard: Watch; figures: { [Index in keyof Designs]: Figure } }> {
  const sea = fixtures.sea();
  const heard = await watch(fixtures);
  const figures = designs.map((design) => sea.draw(design));
  await sea.publish(...figures);
  return { sea, heard, figures: figures as { [Index in keyof Designs]: Figure } };
}
