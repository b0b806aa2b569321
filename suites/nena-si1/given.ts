/** What a check starts from: the probe's observations, each under the effect that made it possible. */
import { quietly, setUp, untested, type Context, type Effect } from '../harness/index.js';
import { causesIfAllowed, STAND_INS, TEST_FEATURES } from '../common/nena/effects.js';
import type { Overlay } from './boundaries.js';
import type { Comparison } from './comparison.js';
import { readHistory, requireWholeFeed, type History } from './history.js';
import { valueOf, type Observed } from './observed.js';
import { fetchDocument } from './pages.js';
import type { EntryIdentity, EntrySummary, Reading, SyntaxFinding } from './reading.js';
import type { Survey } from './survey.js';
import type { Change, Sighting } from './trial.js';

function someEntries({ entries }: Reading): EntrySummary[] {
  return entries.length > 0 ? entries : untested('the feed has no entries: set --hook, or make a change');
}

export class Given {
  private readonly context: Context;
  private readonly feedUrl: string;
  private readonly survey: Observed<Survey>;

  constructor(context: Context, feedUrl: string, survey: Observed<Survey>) {
    this.context = context;
    this.feedUrl = feedUrl;
    this.survey = survey;
  }

  /** Every entry, oldest first. The probe plants some if the feed has none. */
  entries(): EntrySummary[] {
    return someEntries(valueOf(this.under(STAND_INS).after));
  }

  /** What the Atom syntax checker found on all the pages. */
  syntaxFindings(): SyntaxFinding[] {
    const reading = valueOf(this.under(STAND_INS).after);
    if (reading.syntax.length === 0) someEntries(reading);
    return reading.syntax;
  }

  /** Follows the links between the pages anew. */
  pagesFollowed(): Promise<History> {
    this.under(STAND_INS);
    return setUp('read the feed', () => readHistory(this.context, this.feedUrl));
  }

  /** The feed before and after the probe's changes. */
  twoReadings(): { before: EntryIdentity[]; after: Reading } {
    const { before, after } = this.under(TEST_FEATURES);
    return { before, after: valueOf(after) };
  }

  /** Three address points were published. */
  insertion(): Promise<Change> {
    return this.withEvidence(this.under(TEST_FEATURES).insertion);
  }

  /** One of them was moved, and its number and its note were changed. */
  update(): Promise<Change> {
    return this.withEvidence(this.under(TEST_FEATURES).update);
  }

  /** That update also emptied `field`. */
  async emptying(): Promise<Sighting & { field: string }> {
    const sighting = valueOf(this.under(TEST_FEATURES).emptying);
    await this.fetchEvidence(sighting);
    return sighting;
  }

  /** Another of them was deleted. */
  deletion(): Promise<Change> {
    return this.withEvidence(this.under(TEST_FEATURES).deletion);
  }

  /** The copy of those three beside SIv2. */
  comparisonWithSi(): Comparison {
    return valueOf(this.under(TEST_FEATURES).siComparison);
  }

  /** The copy that all the entries make, beside the target's data. */
  comparison(): Comparison {
    return valueOf(valueOf(this.survey).comparison);
  }

  /** Ends the check unless the probe read every page. */
  everyPageRead(): void {
    requireWholeFeed(valueOf(valueOf(this.survey).after));
  }

  /** A copy with all of the target's data, laid over its provisioning boundary. */
  overlay(): Overlay {
    return valueOf(valueOf(this.survey).overlay);
  }

  private under(effect: Effect): Survey {
    causesIfAllowed(this.context, effect);
    return valueOf(this.survey);
  }

  private async withEvidence(observed: Observed<Change>): Promise<Change> {
    const change = valueOf(observed);
    if (change.overdue) this.context.notes.push(change.overdue);
    await this.fetchEvidence(change.changed[0]);
    return change;
  }

  /** Fetches the page that had the feature again, so that the report has it. */
  private async fetchEvidence(sighting?: Sighting): Promise<void> {
    await quietly(() => fetchDocument(this.context, sighting?.copy?.url ?? this.feedUrl));
  }
}
