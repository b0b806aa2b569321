/** Inserts, updates and deletes address points through the hook, and watches the feed for each change. */
import { ADDRESSES, columnForField, standardLayer } from '../../formats/nena/layers.js';
import { fail, show, untested, violationOf, type Context, type Effect } from '../harness/index.js';
import type { Known, KnownFeature } from '../common/nena/known.js';
import { Planter } from '../common/nena/planter.js';
import { differences, valueIn } from './comparison.js';
import { Follower, readHistory, requireWholeFeed, type History, type Problem } from './history.js';
import type { Entry } from './pages.js';
import { Replica, type Copy } from './replica.js';

/** About 5 m: well beyond rounding, and close enough to a real address to be inside the boundary. */
const STEP = 0.00005;
const NOTICE = 'PLUMBLINE TEST <not real> & "é"';

const nguidOf = ({ fields }: KnownFeature): string => String(fields.NGUID);

export class Trial {
  private readonly context: Context;
  private readonly feedUrl: string;
  private readonly planter: Planter;
  private readonly follower: Follower;
  private readonly replica = new Replica();
  private readonly edited: KnownFeature;
  private readonly doomed: KnownFeature;
  private readonly bystander: KnownFeature;
  /** The field that the update empties. */
  private readonly spare: string;

  constructor(context: Context, feedUrl: string, history: History, known: Known, effect: Effect) {
    this.context = context;
    this.feedUrl = feedUrl;
    this.planter = new Planter(context, known, effect);
    this.follower = new Follower(context, feedUrl, history);
    const table = known.layers[ADDRESSES]?.table ?? standardLayer(ADDRESSES);
    this.spare = ['Room', 'Seat', 'Floor', 'Unit'].find((name) => columnForField(table, name)) ?? 'Room';
    const St_Name = `Plumbline ${context.digits(6)}`;
    const draft = (number: number): KnownFeature =>
      this.planter.draft(ADDRESSES, this.pointAt(number), {
        St_Name,
        Add_Number: number,
        Addtl_Loc: NOTICE,
        [this.spare]: 'TEST',
      });
    [this.edited, this.doomed, this.bystander] = [draft(1), draft(2), draft(3)];
  }

  get nguids(): string[] {
    return [this.edited, this.doomed, this.bystander].map(nguidOf);
  }

  async insert(): Promise<Problem[]> {
    const all = [this.edited, this.doomed, this.bystander];
    await this.planter.publish(...all);
    return this.watch('an insertion is in the feed', () => all.flatMap((each) => this.mismatches(each)));
  }

  /** Whether the insertions got far enough for the other steps to be judged. */
  get hasCopies(): boolean {
    return [this.edited, this.doomed, this.bystander].every((each) => this.copyOf(each));
  }

  async update(): Promise<Problem[]> {
    const { edited, spare } = this;
    const changes = { Add_Number: 11, Addtl_Loc: `${NOTICE}, REVISED`, [spare]: undefined };
    const DateUpdate = new Date(this.context.now()).toISOString();
    const revised = { ...edited, geometry: this.pointAt(-1), fields: { ...edited.fields, ...changes, DateUpdate } };
    const inserted = this.copyOf(edited);
    const named = ['Add_Number', 'Addtl_Loc'].filter((name) => inserted && valueIn(inserted, name));
    await this.planter.publish(revised);
    let wasDeleted = false;
    const late = await this.watch('an update is in the feed', (fresh) => {
      wasDeleted ||= fresh.some(({ actions }) => actions?.some(({ kind }) => kind === 'Delete'));
      const copy = this.copyOf(revised);
      const lost = named.filter((name) => copy && !valueIn(copy, name));
      return [
        ...this.mismatches(revised),
        ...lost.map((name) => ({ message: `the update loses ${name}`, url: copy?.url })),
      ];
    });
    const copy = this.copyOf(revised);
    const isInsertedTwice = copy !== inserted && copy?.last === 'Insert' && !wasDeleted;
    const twice = {
      message: `the update of ${nguidOf(edited)} is a second Insert, with no Delete before it`,
      url: copy?.url,
    };
    return [...late, ...(isInsertedTwice ? [twice] : []), ...this.harm('update')];
  }

  /** After the update. */
  emptied(): Problem[] {
    const copy = this.copyOf(this.edited);
    const value = copy && valueIn(copy, this.spare);
    return value
      ? [{ message: `${this.spare} of ${copy.nguid} was emptied, but the copy has ${show(value)}`, url: copy.url }]
      : [];
  }

  async delete(): Promise<Problem[]> {
    await this.planter.remove(this.doomed);
    const stays = { message: `no Delete selects ${nguidOf(this.doomed)}, which the hook deleted`, url: this.feedUrl };
    const late = await this.watch('a deletion is in the feed', () => (this.copyOf(this.doomed) ? [stays] : []));
    return [...late, ...this.harm('deletion')];
  }

  /** Other suites may run next, and should not meet these addresses. The clean-up tries again if this fails. */
  async finish(): Promise<Problem[]> {
    await this.planter.remove(this.edited, this.bystander);
    return [];
  }

  private pointAt(steps: number): KnownFeature['geometry'] {
    const [x = 0, y = 0] = this.planter.anchor;
    return { type: 'Point', coordinates: [x + steps * STEP, y - STEP].map((each) => Number(each.toFixed(6))) };
  }

  /** The NGUID may be under a name that we do not know. */
  private copyOf(feature: KnownFeature): Copy | undefined {
    const nguid = nguidOf(feature);
    return (
      this.replica.find(nguid, ADDRESSES) ??
      [...this.replica.copies].find(({ values }) => [...values.values()].includes(nguid))
    );
  }

  /** The target may stamp DateUpdate or tidy the names itself, so only what we chose freely is compared. */
  private mismatches(feature: KnownFeature): Problem[] {
    const copy = this.copyOf(feature);
    if (!copy)
      return [{ message: `the feed does not give ${nguidOf(feature)}, which the hook published`, url: this.feedUrl }];
    const { Add_Number, Addtl_Loc } = feature.fields;
    return differences(copy, { ...feature, fields: { Add_Number, Addtl_Loc } });
  }

  private harm(change: string): Problem[] {
    const copy = this.copyOf(this.bystander);
    if (copy && valueIn(copy, 'Add_Number') !== '11') return [];
    return [{ message: `the ${change} of another feature also selects ${nguidOf(this.bystander)}`, url: this.feedUrl }];
  }

  /** Applies new entries until nothing is wrong, and returns what still is at the deadline. */
  private async watch(effect: string, problemsAfter: (fresh: Entry[]) => Problem[]): Promise<Problem[]> {
    const { context, follower, replica, feedUrl } = this;
    const absorb = (fresh: Entry[]): Problem[] => {
      // Within one instant, a Delete goes before the Insert that takes its place.
      const rank = ({ actions }: Entry): number => (actions?.[0]?.kind === 'Delete' ? 0 : 1);
      replica.replay(fresh.toSorted((a, b) => rank(a) - rank(b)));
      return problemsAfter(fresh);
    };
    const overdue = await violationOf(() =>
      context.eventually(effect, async () => {
        const [problem] = absorb(await follower.poll());
        if (problem) fail(problem.message);
      }),
    );
    if (!overdue) return [];
    // The entry may be somewhere other than at the ends.
    const history = await readHistory(context, feedUrl);
    const [problem] = absorb(follower.take(history.entries));
    if (problem && !history.isCurrent) requireWholeFeed(history);
    if (problem && replica.isUncertain) untested('a filter in the feed selects by neither id nor equality');
    return problem ? [{ message: overdue.message, url: problem.url }] : [];
  }
}
