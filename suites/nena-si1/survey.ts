/** Reads the feed, changes the data, reads the feed again, and judges what it saw. */
import { plural } from '../../formats/text.js';
import { Blocked, fail, notApplicable, untested, violationOf, type Context, type Effect } from '../harness/index.js';
import { isTestFeature } from '../common/nena/si/test-features.js';
import { reasonToPlant, STAND_INS, TEST_FEATURES } from '../common/nena/effects.js';
import { learnData } from '../common/nena/known.js';
import { boundaryFindings } from './boundaries.js';
import { compare, type Comparison } from './comparison.js';
import { readHistory, requireWholeFeed, type History, type Problem } from './history.js';
import * as inspect from './inspection.js';
import { outcomeOf, setbackOf, type Outcome } from './outcomes.js';
import { Replica } from './replica.js';
import { settingsOf } from './settings.js';
import { Trial } from './trial.js';

type Change = 'insert' | 'update' | 'emptied' | 'delete' | 'agreement';
type Data = 'wrong' | 'missing' | 'probablyMissing' | 'untold' | 'outside' | 'uncovered';
export type Topic = Change | Data | keyof ReturnType<typeof inspections>;

export interface Survey {
  outcomes: Partial<Record<Topic, Outcome>>;
  /** For the topics that were not reached. */
  setback?: Outcome;
}

/** These need the data to change between two readings of the feed. */
const ON_CHANGES: Topic[] = ['insert', 'update', 'emptied', 'delete', 'agreement', 'changedIds', 'losses'];
const ON_DATA: Topic[] = ['wrong', 'missing', 'probablyMissing', 'untold', 'outside', 'uncovered'];

/** What the survey may plant for a topic's sake. Those that are about entries need the feed to have some. */
export function effectBehind(topic: Topic): Effect | undefined {
  if (ON_DATA.includes(topic)) return undefined;
  return ON_CHANGES.includes(topic) ? TEST_FEATURES : STAND_INS;
}

/** Works a thing out when it is first needed. */
function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

type Looks<Name extends string> = Record<Name, () => Problem[] | Promise<Problem[]>>;
type Form = 'metadata' | 'dates' | 'ids' | 'content' | 'changedIds' | 'sharedIds' | 'order' | 'links' | 'losses';

function inspections(
  before: History,
  after: History,
): Looks<Form | 'actions' | 'form' | 'categories' | 'geoRss' | 'places'> {
  return {
    metadata: () => inspect.atomProblems(after, 'atom-metadata', 'atom-text'),
    dates: () => inspect.atomProblems(after, 'atom-date'),
    ids: () => inspect.atomProblems(after, 'atom-id'),
    content: () => inspect.atomProblems(after, 'atom-content'),
    changedIds: () => inspect.changedIds(before, after),
    sharedIds: () => inspect.sharedIds(after),
    order: () => inspect.disorder(after),
    links() {
      if (after.brokenLink) return [after.brokenLink];
      requireWholeFeed(after);
      return after.pages.length > 1 ? [] : notApplicable('the feed has one page');
    },
    losses: () => inspect.losses(before, after),
    actions: () => inspect.withoutActions(after),
    form: () => inspect.malformedActions(after),
    categories: () => inspect.wrongCategories(after),
    geoRss: () => inspect.withoutGeoRss(after),
    places: () => inspect.misplacedGeoRss(after),
  };
}

function replicaOf(history: History): Replica {
  if (!history.isCurrent) requireWholeFeed(history);
  const replica = new Replica().replay(history.entries);
  return replica.isUncertain ? untested('a filter in the feed selects by neither id nor equality') : replica;
}

/** Others may change the data between our readings, so a difference counts only if it is found twice. */
async function lastingDifferences(context: Context, feedUrl: string, history: History): Promise<Comparison> {
  const round = async (reading: History): Promise<Comparison> => {
    const found = await compare(
      context,
      replicaOf(reading),
      (nguid) => !isTestFeature(nguid),
      settingsOf(context).data,
    );
    return typeof found === 'string' ? untested(`needs the data: set options.si or options.data (${found})`) : found;
  };
  const first = await round(history);
  if (first.wrong.length === 0 && (first.absent === 0 || !history.isWhole)) return first;
  const second = await round(await readHistory(context, feedUrl));
  const lasting = (kind: 'wrong' | 'missing'): Problem[] =>
    second[kind].filter(({ message }) => first[kind].some((each) => each.message === message));
  return { ...second, wrong: lasting('wrong'), missing: lasting('missing') };
}

function dataLooks(context: Context, feedUrl: string, history: History): Looks<Data> {
  const { wholeHistory } = settingsOf(context);
  const compared = once(() => lastingDifferences(context, feedUrl, history));
  const shared = async (): Promise<Comparison> => {
    const found = await compared();
    return found.total > found.absent || found.wrong.length > 0
      ? found
      : untested('the feed inserts none of the features that the data has: check options.si or options.data');
  };
  const requireWhole = (): void => {
    if (wholeHistory === false) notApplicable('the feed does not hold the whole history');
    requireWholeFeed(history);
  };
  const boundaries = once(async () => {
    if (wholeHistory === false) untested('needs a feed with all the data, and options.wholeHistory is false');
    requireWholeFeed(history);
    if (!wholeHistory && (await compared()).absent > 0)
      untested('needs a feed with all the data: set options.wholeHistory');
    return boundaryFindings(context, replicaOf(history));
  });
  return {
    wrong: async () => (await shared()).wrong,
    untold: async () => (await shared()).untold,
    async missing() {
      requireWhole();
      const { missing } = await compared();
      return missing.length === 0 || wholeHistory
        ? missing
        : untested(
            'the feed lacks features, which is a fault only if it holds the whole history: set options.wholeHistory',
          );
    },
    async probablyMissing() {
      requireWhole();
      const { missing, absent, total } = await compared();
      return absent > total / 2 ? notApplicable('the feed seems to hold only recent changes') : missing;
    },
    outside: async () => (await boundaries()).outside,
    uncovered: async () => (await boundaries()).uncovered,
  };
}

async function disagreements(context: Context, history: History, ours: string[]): Promise<Problem[]> {
  const replica = replicaOf(history);
  const overdue = await violationOf(() =>
    context.eventually('SIv2 shows what the feed shows', async () => {
      const found = await compare(context, replica, (nguid) => ours.includes(nguid));
      if (typeof found === 'string') return untested(`needs SIv2: set options.si (${found})`);
      const [problem] = [...found.wrong, ...found.missing];
      if (problem) fail(`against SIv2: ${problem.message}`);
    }),
  );
  return overdue ? [{ message: overdue.message }] : [];
}

export async function survey(context: Context, feedUrl: string, notes: string[]): Promise<Survey> {
  const outcomes: Survey['outcomes'] = {};
  const judge = async (looks: Partial<Looks<Topic>>): Promise<void> => {
    for (const [topic, look] of Object.entries(looks)) outcomes[topic as Topic] = await outcomeOf(look);
  };
  try {
    const before = await readHistory(context, feedUrl);
    let trial: Trial | undefined;
    const planting = await outcomeOf(async () => {
      const effect = reasonToPlant(context, before.entries.length === 0);
      context.requireHook('publish');
      context.causes(effect);
      const known = await learnData(context);
      notes.push(known.note);
      return (trial = new Trial(context, feedUrl, before, known, effect)).insert();
    });
    const planted = trial?.hasCopies ? trial : undefined;
    const current = (): Trial => {
      if (planted) return planted;
      if ('ended' in planting && planting.ended === 'untested') untested(planting.reason);
      throw new Blocked('ended' in planting ? planting.reason : 'could not find the inserted features in the feed');
    };
    outcomes.insert = planting;
    await judge({ update: () => current().update(), delete: () => current().delete() });
    const { update } = outcomes;
    outcomes.emptied = update && 'ended' in update ? update : await outcomeOf(() => current().emptied());

    const after = await readHistory(context, feedUrl);
    notes.push(
      `Read ${after.isWhole ? 'all' : 'only part'} of the feed at ${feedUrl}: ${plural(after.pages.length, 'page')}.`,
    );
    await judge({ ...inspections(before, after), ...dataLooks(context, feedUrl, after) });
    await judge({ agreement: () => disagreements(context, after, current().nguids) });
    if (planted) await outcomeOf(() => planted.finish());
    return { outcomes };
  } catch (error) {
    return { outcomes, setback: setbackOf(error) };
  }
}
