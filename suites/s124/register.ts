import type { DatasetDescription } from '../../formats/s124/message.js';
import type { Dataset, Warning } from '../../formats/s124/model.js';
import { datasetIdentifier } from '../common/s124/properties.js';
import type { Service } from '../common/s124/service.js';
import type { TestWarning } from '../common/s124/warnings.js';
import { expect, fail, quietly, setUp, type Context } from '../harness/index.js';
import { sameWarning } from './warning-ids.js';

/** A warning with what the list said of it. */
export interface Listed<Content extends Warning = Warning> {
  id: string;
  status: string;
  warning: Content;
}

export const isGroup = ({ description = '' }: DatasetDescription): boolean => /group/i.test(description);

/** The target chooses its own ids, so this finds our warnings in its list by their content. */
export class Register {
  private readonly context: Context;
  private readonly service: Service;
  /** Ids that are known to be something else. */
  private readonly others: Set<string>;
  private readonly contents = new Map<string, Dataset[]>();

  constructor(context: Context, service: Service, others: readonly string[]) {
    this.context = context;
    this.service = service;
    this.others = new Set(others);
  }

  /** Asks once. */
  async find(warning: TestWarning): Promise<Listed<TestWarning> | undefined> {
    const entries = (await this.service.entries()).filter(({ id }) => id && !this.others.has(id));
    const listed = ({ id = '', status = '' }: DatasetDescription): Listed<TestWarning> => ({ id, status, warning });
    const named = entries.find(({ id, description }) => id === warning.id.mrn || description?.includes(warning.marker));
    if (named) return listed(named);

    // Newest first, and a sub-group of one only when nothing else fits.
    const unnamed = entries.filter(({ description }) => !description?.includes('TEST ONLY')).reverse();
    const candidates = [...unnamed.filter((entry) => !isGroup(entry)), ...unnamed.filter(isGroup)];
    for (const entry of candidates) {
      const [first, ...more] = await this.contentOf(entry.id ?? '');
      if (first && more.length === 0 && sameWarning(first.id, warning.id)) return listed(entry);
    }
    return undefined;
  }

  /** Waits until the warning is listed. */
  appears(warning: TestWarning): Promise<Listed<TestWarning>> {
    return this.context.eventually(
      'listing',
      async () => (await this.find(warning)) ?? fail(`the list lacks the ${warning.label}`),
    );
  }

  /** The same, as set-up. */
  listed(warning: TestWarning): Promise<Listed<TestWarning>> {
    return setUp('find a test warning', () => this.appears(warning));
  }

  /** Its status now, or nothing when it has left the list. */
  async statusOf({ id }: Pick<Listed, 'id'>): Promise<string | undefined> {
    return (await this.service.entries()).find((entry) => entry.id === id)?.status;
  }

  /** An ended warning may leave the list, or stay with a status other than the one that it had in force. */
  ends(listed: Listed<TestWarning>, effect: string, deadlineMs?: number): Promise<void> {
    const what = `the status of the ${listed.warning.label}, which has ended`;
    return this.context.eventually(
      effect,
      async () => expect(await this.statusOf(listed), what).toDifferFrom(listed.status),
      deadlineMs,
    );
  }

  async expectInForce(listed: Listed<TestWarning>): Promise<void> {
    expect(await this.statusOf(listed), `the status of the ${listed.warning.label}, which is in force`).toEqual(
      listed.status,
    );
  }

  private async contentOf(id: string): Promise<Dataset[]> {
    const datasets = this.contents.get(id) ?? (await quietly(() => this.service.datasets(datasetIdentifier(id)))) ?? [];
    if (datasets.length > 0) this.contents.set(id, datasets);
    return datasets;
  }
}
