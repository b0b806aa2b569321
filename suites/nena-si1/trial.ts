/** Inserts, updates and deletes address points through the hook, and watches the feed for each change. */
import { ADDRESSES, columnForField, standardLayer } from '../../formats/nena/layers.js';
import { fail, untested, violationOf, type Context, type Effect } from '../harness/index.js';
import type { Known, KnownFeature } from '../common/nena/known.js';
import { Planter } from '../common/nena/planter.js';
import type { Action, Carried, Content } from './actions.js';
import { differences, valueIn } from './comparison.js';
import { Follower, readHistory, requireWholeFeed, UNKNOWN_FILTER, type History } from './history.js';
import type { Entry } from './pages.js';
import { Replica, type Applied, type Copy } from './replica.js';

/** About 5 m: well beyond rounding, and close enough to a real address to be inside the boundary. */
const STEP = 0.00005;
const NOTICE = 'PLUMBLINE TEST <not real> & "é"';

/** The target may stamp DateUpdate or tidy the names itself, so only these, which we chose freely, are compared. */
export const COMPARED_FIELDS = ['Add_Number', 'Addtl_Loc'];

export interface SeenCopy extends Pick<Content, 'geometry'> {
  /** By standard name. One that the feed has never named is absent. */
  fields: Record<string, string | undefined>;
  url: string;
}

/** What a client of the feed has of one test feature after a change. */
export interface Sighting {
  nguid: string;
  /** As the hook was last given it. */
  published: KnownFeature;
  /** The new actions that carry or select it, in the order in which they were applied. */
  actions: Action['kind'][];
  /** Absent when the client had, or has, no such feature. */
  formerCopy?: SeenCopy;
  copy?: SeenCopy;
}

export interface Change {
  changed: [Sighting, ...Sighting[]];
  /** A test feature on the same street, which only the insertion is about. */
  bystander: Sighting;
  /** Says how long we waited, if the change had not shown by then. */
  overdue?: string;
}

const nguidOf = ({ fields }: KnownFeature): string => String(fields.NGUID);

/** The NGUID may be under a name that we do not know. */
const isNamed = ({ id, values }: Carried, nguid: string): boolean =>
  id === nguid || [...values.values()].includes(nguid);

export class Trial {
  private readonly context: Context;
  private readonly feedUrl: string;
  private readonly planter: Planter;
  private readonly follower: Follower;
  private readonly replica = new Replica();
  private edited: KnownFeature;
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

  async insert(): Promise<Change> {
    const all = [this.edited, this.doomed, this.bystander] as const;
    await this.planter.publish(...all);
    return this.watch('an insertion is in the feed', all, () => all.every((each) => this.isCopied(each)));
  }

  async update(): Promise<Change> {
    const { edited, spare } = this;
    const changes = { Add_Number: 11, Addtl_Loc: `${NOTICE}, REVISED`, [spare]: undefined };
    const DateUpdate = new Date(this.context.now()).toISOString();
    const revised = { ...edited, geometry: this.pointAt(-1), fields: { ...edited.fields, ...changes, DateUpdate } };
    const named = COMPARED_FIELDS.filter((name) => this.seenCopyOf(edited)?.fields[name]);
    await this.planter.publish(revised);
    this.edited = revised;
    const hasArrived = (): boolean =>
      this.isCopied(revised) && named.every((name) => this.seenCopyOf(revised)?.fields[name]);
    return this.watch('an update is in the feed', [revised], hasArrived);
  }

  /** The updated feature as it is now, with the field that the update emptied. */
  emptying(): Sighting & { field: string } {
    return { ...this.sightingOf(this.edited), field: this.spare };
  }

  async delete(): Promise<Change> {
    await this.planter.remove(this.doomed);
    return this.watch('a deletion is in the feed', [this.doomed], () => !this.copyOf(this.doomed));
  }

  /** Other suites may run next, and should not meet these addresses. The clean-up tries again if this fails. */
  finish(): Promise<void> {
    return this.planter.remove(this.edited, this.bystander);
  }

  private pointAt(steps: number): KnownFeature['geometry'] {
    const [x = 0, y = 0] = this.planter.anchor;
    return { type: 'Point', coordinates: [x + steps * STEP, y - STEP].map((each) => Number(each.toFixed(6))) };
  }

  private copyOf(feature: KnownFeature): Copy | undefined {
    const nguid = nguidOf(feature);
    return this.replica.find(nguid, ADDRESSES) ?? [...this.replica.copies].find((copy) => isNamed(copy, nguid));
  }

  private seenCopyOf(feature: KnownFeature): SeenCopy | undefined {
    const copy = this.copyOf(feature);
    if (!copy) return undefined;
    const fields = Object.fromEntries([...COMPARED_FIELDS, this.spare].map((name) => [name, valueIn(copy, name)]));
    return { fields, geometry: copy.geometry, url: copy.url };
  }

  private sightingOf(published: KnownFeature): Sighting {
    return { nguid: nguidOf(published), published, actions: [], copy: this.seenCopyOf(published) };
  }

  private isCopied(feature: KnownFeature): boolean {
    const copy = this.copyOf(feature);
    const fields = Object.fromEntries(COMPARED_FIELDS.map((name) => [name, feature.fields[name]]));
    return copy !== undefined && differences(copy, { ...feature, fields }).length === 0;
  }

  /** Applies new entries until the change has arrived or the deadline has passed, and says what the copy then holds. */
  private async watch(
    effect: string,
    [first, ...others]: readonly [KnownFeature, ...KnownFeature[]],
    hasArrived: () => boolean,
  ): Promise<Change> {
    const { context, follower, replica, feedUrl } = this;
    const former = new Map([first, ...others, this.bystander].map((each) => [each, this.seenCopyOf(each)]));
    const applied: Applied['actions'] = [];
    const absorb = (fresh: Entry[]): boolean => {
      // No change of ours deletes what it has just inserted, so within one instant a Delete goes first.
      const rank = ({ actions }: Entry): number => (actions?.[0]?.kind === 'Delete' ? 0 : 1);
      replica.replay(
        fresh.toSorted((a, b) => rank(a) - rank(b)),
        (_, { actions }) => applied.push(...actions),
      );
      return hasArrived();
    };
    let overdue = await violationOf(() =>
      context.eventually(effect, async () => {
        if (!absorb(await follower.poll())) fail('the feed does not show the change as it was made');
      }),
    );
    if (overdue) {
      // The entry may be somewhere other than at the ends.
      const history = await readHistory(context, feedUrl);
      if (absorb(follower.take(history.entries))) overdue = undefined;
      else if (!history.isCurrent) requireWholeFeed(history);
      else if (replica.isUncertain) untested(UNKNOWN_FILTER);
    }
    const sight = (feature: KnownFeature): Sighting => ({
      ...this.sightingOf(feature),
      formerCopy: former.get(feature),
      actions: applied
        .filter(({ features }) => features.some((each) => isNamed(each, nguidOf(feature))))
        .map(({ kind }) => kind),
    });
    return {
      changed: [sight(first), ...others.map(sight)],
      bystander: sight(this.bystander),
      overdue: overdue?.message,
    };
  }
}
