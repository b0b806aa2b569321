import { fail, quietly, setUp, type Context, type Effect } from '../../../harness/index.js';
import { TEST_FEATURES } from '../effects.js';
import { Uploads } from '../uploads.js';
import type { SpatialInterface } from './client.js';
import { Downloads } from './downloads.js';
import type { Edit, Survey } from './findings.js';
import type { Operation } from './marker.js';
import { idsOf, isGap, operationsOf, type Transaction } from './model.js';
import { rowsOf } from './rows.js';
import {
  encoded,
  isTestFeature,
  newFeature,
  revised,
  templateFrom,
  type Template,
  type TestFeature,
} from './test-features.js';

/** A larger transaction is someone else's, and is not worth downloading to make sure. */
const MOST_OPERATIONS = 1000;

/** For each target, the test features in each transaction, so that checks that run side by side share the downloads. */
const contents = new WeakMap<object, Map<string, string[]>>();

/** Changes the target's data through the hook. It touches only features that it made, and removes them at the end. */
export class Editor {
  private readonly context: Context;
  private readonly si: SpatialInterface;
  private readonly survey: Survey;
  private readonly uploads: Uploads;

  constructor(context: Context, si: SpatialInterface, survey: Survey, effect: Effect = TEST_FEATURES) {
    this.context = context;
    this.si = si;
    this.survey = survey;
    this.uploads = new Uploads(context, effect);
  }

  /** One transaction of so many inserts, as the list shows it. */
  async transact(operations = 1): Promise<Transaction> {
    return (await this.make('insert', await this.draft(operations))).transaction;
  }

  /** Features that the target does not have yet. */
  async draft(count: number): Promise<TestFeature[]> {
    this.uploads.require();
    const template = await this.template();
    return Array.from({ length: count }, () => newFeature(this.context, template));
  }

  async revise(features: TestFeature[]): Promise<TestFeature[]> {
    const template = await this.template();
    return features.map((feature) => revised(this.context, template, feature));
  }

  make(operation: Operation, features: TestFeature[]): Promise<Edit> {
    return setUp('make a transaction', () => this.attempt(operation, features));
  }

  /** Like `make`, but a change that the list does not show is a violation. */
  async attempt(operation: Operation, features: TestFeature[]): Promise<Edit> {
    const { context, si } = this;
    const known = new Set(idsOf(await setUp('list the transactions', () => si.transactions())));
    const listNew = async (): Promise<Transaction[]> => {
      const added = (await si.transactions()).filter(({ id }) => !known.has(id));
      const rank = (each: Transaction): number => (operationsOf(each) === features.length ? 0 : isGap(each) ? 2 : 1);
      return added.length > 0
        ? added.sort((a, b) => rank(a) - rank(b))
        : fail(`no new transaction is listed after the hook's ${operation}`);
    };

    await this.upload(operation, features);

    let candidates = await context.eventually('new transaction', listNew);
    let polls = 0;
    const found = await quietly(() =>
      context.eventually('our transaction among the new ones', async () => {
        if (polls++ > 0) candidates = await listNew();
        return this.identify(candidates, features);
      }),
    );
    return { operation, features, ...(found ?? { transaction: candidates[0] as Transaction, confirmed: false }) };
  }

  /** Runs the hook, and does not wait for the transaction. */
  private async upload(operation: Operation, features: TestFeature[]): Promise<void> {
    const { layer } = await this.template();
    const uploads = features.map((feature) => ({ nguid: feature.nguid, layer, feature: encoded(layer, feature) }));
    await (operation === 'delete' ? this.uploads.remove(uploads) : this.uploads.publish(uploads));
  }

  private async identify(
    candidates: Transaction[],
    features: TestFeature[],
  ): Promise<Pick<Edit, 'transaction' | 'confirmed'>> {
    const unreadable: Transaction[] = [];
    for (const transaction of candidates.filter((each) => !(operationsOf(each) > MOST_OPERATIONS))) {
      const nguids = await this.testFeaturesIn(transaction.id);
      if (features.some(({ nguid }) => nguids?.includes(nguid))) return { transaction, confirmed: true };
      if (!nguids && !isGap(transaction)) unreadable.push(transaction);
    }
    // A defect in the packages is for their own checks to report.
    return { transaction: unreadable[0] ?? fail('no new transaction has our features'), confirmed: false };
  }

  private async testFeaturesIn(id: string): Promise<string[] | undefined> {
    const { context, si, survey } = this;
    const cache = contents.get(context.target) ?? new Map<string, string[]>();
    contents.set(context.target, cache);
    if (cache.has(id) || survey.formatName === undefined) return cache.get(id);
    const rows = await quietly(() =>
      new Downloads({ context, si, survey }).read(id, (packages) =>
        Array.from(rowsOf(context, packages), ({ nguid }) => nguid ?? ''),
      ),
    );
    if (rows)
      cache.set(
        id,
        rows.filter((nguid) => isTestFeature(nguid)),
      );
    return cache.get(id);
  }

  private async template(): Promise<Template> {
    if (this.survey.template) return this.survey.template;
    const { layer, feature } = (await import('../../../../fixtures/nena/county.js')).sampleAddressPoint();
    return templateFrom(layer, feature) as Template;
  }
}
