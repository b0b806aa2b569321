/** Reads the feed, changes the data, and reads the feed again. It only observes: the checks judge. */
import { plural } from '../../formats/text.js';
import { Blocked, fail, untested, violationOf, type Context } from '../harness/index.js';
import { isTestFeature } from '../common/nena/si/test-features.js';
import { reasonToPlant } from '../common/nena/effects.js';
import { learnData } from '../common/nena/known.js';
import { overlayOf, type Overlay } from './boundaries.js';
import { compare, type Comparison, type Discrepancy } from './comparison.js';
import { readHistory, replicaOf, requireWholeFeed, type History } from './history.js';
import { observe, valueOf, type Observed } from './observed.js';
import { identityOf, readingOf, type EntryIdentity, type Reading } from './reading.js';
import { settingsOf } from './settings.js';
import { Trial, type Change, type Sighting } from './trial.js';

export interface Survey {
  /** The entries before the probe's changes. */
  before: EntryIdentity[];
  after: Observed<Reading>;
  insertion: Observed<Change>;
  update: Observed<Change>;
  deletion: Observed<Change>;
  /** The updated feature once the later deletion has been awaited too. */
  emptying: Observed<Sighting & { field: string }>;
  /** The copy beside the data, without test features. */
  comparison: Observed<Comparison>;
  /** The copy of the test features beside SIv2. */
  siComparison: Observed<Comparison>;
  overlay: Observed<Overlay>;
}

/** Others may change the data between our readings, so a difference is kept only if it is found twice. */
async function compareWithData(context: Context, feedUrl: string, history: History): Promise<Comparison> {
  const round = async (reading: History): Promise<Comparison> => {
    const { data } = settingsOf(context);
    const found = await compare(context, replicaOf(reading), (nguid) => !isTestFeature(nguid), data);
    return typeof found === 'string' ? untested(`needs the data: set options.si or options.data (${found})`) : found;
  };
  const first = await round(history);
  if (first.differing.length + first.surplus.length === 0 && (first.absent === 0 || !history.isWhole)) return first;
  const second = await round(await readHistory(context, feedUrl));
  const lasting = (kind: 'differing' | 'surplus' | 'missing'): Discrepancy[] =>
    second[kind].filter(({ feature, detail }) =>
      first[kind].some((each) => each.feature === feature && each.detail === detail),
    );
  return { ...second, differing: lasting('differing'), surplus: lasting('surplus'), missing: lasting('missing') };
}

/** SIv2 may lag behind the feed, so it is read until the two are alike or the deadline has passed. */
async function compareWithSi(context: Context, history: History, nguids: string[]): Promise<Comparison> {
  const replica = replicaOf(history);
  let latest: Comparison | undefined;
  const overdue = await violationOf(() =>
    context.eventually('SIv2 shows what the feed shows', async () => {
      const found = await compare(context, replica, (nguid) => nguids.includes(nguid));
      latest = typeof found === 'string' ? untested(`needs SIv2: set options.si (${found})`) : found;
      if (latest.differing.length + latest.surplus.length + latest.absent > 0) fail('SIv2 differs from the feed');
    }),
  );
  if (!latest) throw new Blocked(`could not read SIv2: ${overdue?.message}`);
  return latest;
}

/** Only a copy with all the data shows what a boundary holds. */
function overlayIfComplete(context: Context, history: History, comparison: Observed<Comparison>): Overlay {
  const { wholeHistory } = settingsOf(context);
  if (wholeHistory === false) untested('needs a feed with all the data, and options.wholeHistory is false');
  requireWholeFeed(history);
  if (!wholeHistory && valueOf(comparison).absent > 0)
    untested('needs a feed with all the data: set options.wholeHistory');
  return overlayOf(context, replicaOf(history));
}

async function startTrial(context: Context, feedUrl: string, before: History, notes: string[]): Promise<Trial> {
  const effect = reasonToPlant(context, before.entries.length === 0);
  context.requireHook('publish');
  context.causes(effect);
  const known = await learnData(context);
  notes.push(known.note);
  return new Trial(context, feedUrl, before, known, effect);
}

export async function survey(context: Context, feedUrl: string, notes: string[]): Promise<Survey> {
  const before = await readHistory(context, feedUrl);
  const started = await observe(() => startTrial(context, feedUrl, before, notes));
  const insertion = await observe(() => valueOf(started).insert());
  const hasCopies = 'value' in insertion && insertion.value.changed.every(({ copy }) => copy);
  const trial = (): Trial => {
    valueOf(insertion);
    if (!hasCopies) throw new Blocked('could not find the inserted features in the feed');
    return valueOf(started);
  };
  const update = await observe(() => trial().update());
  const deletion = await observe(() => trial().delete());
  const emptying = await observe(() => valueOf(update) && trial().emptying());

  const history = await observe(() => readHistory(context, feedUrl));
  if ('value' in history)
    notes.push(
      `Read ${history.value.isWhole ? 'all' : 'only part'} of the feed at ${feedUrl}: ${plural(history.value.pages.length, 'page')}.`,
    );
  const after = await observe(() => readingOf(valueOf(history)));
  const comparison = await observe(() => compareWithData(context, feedUrl, valueOf(history)));
  const siComparison = await observe(() => compareWithSi(context, valueOf(history), trial().nguids));
  await observe(() => trial().finish());
  const overlay = await observe(() => overlayIfComplete(context, valueOf(history), comparison));
  const identities = before.entries.map(identityOf);
  return { before: identities, after, insertion, update, deletion, emptying, comparison, siComparison, overlay };
}
