import { OPEN_MARKINGS, type Markings } from '../../../fixtures/mise/records.js';
import { expect, statusMatches, untested, type Context, type Query, type Reply } from '../../harness/index.js';
import type { Mise, PublishOptions } from './client.js';
import type { Draft, Drafts } from './drafts.js';
import { optionsOf } from './settings.js';

/** The name in both specifications' examples, which a test system is most likely to know. */
const DEFAULT_SCOPE = 'HurricaneKatrina';

/** Ways to keep a record from an ordinary US consumer: a strict indicator, or another nation. */
const LOCKS: readonly Markings[] = [
  { ...OPEN_MARKINGS, indicator: 'LEI' },
  { ...OPEN_MARKINGS, nations: 'ISL' },
];

/** Publishing within the configured scope. */
export class Scope {
  readonly name: string;
  private readonly context: Context;
  private readonly mise: Mise;
  private readonly drafts: Drafts;

  constructor(context: Context, mise: Mise, drafts: Drafts) {
    this.context = context;
    this.mise = mise;
    this.drafts = drafts;
    this.name = optionsOf(context).scope ?? DEFAULT_SCOPE;
  }

  /** Opens the records to every US consumer, within the scope. */
  query(changes: Query = {}): Query {
    return { Scope: this.name, DataAttribute: 'COI', Releasable: 'F', Nation: 'USA', ...changes };
  }

  /** A refusal of our default name says nothing about the target, so it ends the check as untested. */
  async publish(records: readonly Draft[], { query, body }: PublishOptions = {}): Promise<Reply> {
    const reply = await this.mise.publish(records, { query: this.query(query), body });
    if (optionsOf(this.context).scope === undefined && statusMatches(reply.status, '4xx', 500)) {
      untested(`the target refused the scope ${DEFAULT_SCOPE} (${reply.status}): set options.scope`);
    }
    return reply;
  }

  /** Shows that a scoped publish can succeed, before a check breaks one thing in it. */
  async confirm(): Promise<void> {
    expect(await this.publish([this.drafts.position()]), 'a scoped publish').toHaveStatus('2xx');
  }

  /**
   * Finds markings that hide a record from the consumer, so that a check can see what a scope opens.
   * `plant` publishes records and waits for the last, which is open; `isVisible` asks the consumer.
   */
  async lock(
    plant: (records: Draft[]) => Promise<unknown>,
    isVisible: (record: Draft) => Promise<boolean>,
  ): Promise<Markings> {
    const controls = LOCKS.map((markings) => ({ markings, record: this.drafts.position({ markings }) }));
    await plant([...controls.map(({ record }) => record), this.drafts.position()]);
    for (const { markings, record } of controls) if (!(await isVisible(record))) return markings;
    if (this.context.target.accounts.unprivileged)
      untested('accounts.unprivileged can see LEI records, so no scope shows');
    return untested('needs a consumer who may not see every record: set accounts.unprivileged');
  }
}
