import type { Position } from '../../fixtures/mise/records.js';
import type { RecordType } from '../../formats/mise/namespaces.js';
import { isoDateTime, MINUTE } from '../../formats/time.js';
import { anyOf, expect, fail, setUp, untested, type Context, type Query } from '../harness/index.js';
import type { Mise } from '../common/mise/client.js';
import { type Draft, type Drafts, type Specimen } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import type { Facts } from './probe.js';

/** What a record that the target already has must be like, to stand in for a planted one. */
export interface StandIn {
  type?: RecordType;
  /** Completes "found no record …". */
  description: string;
  suits(record: Specimen): boolean;
}

const BATCH = 250;

/** The part of an id that reads the same whether it is escaped or not. */
const markOf = ({ id }: Specimen): string => /plb-[\w-]+/.exec(id)?.[0] ?? id;

/** The records that checks ask about: planted where possible, otherwise found. */
export class Given {
  private readonly context: Context;
  private readonly mise: Mise;
  private readonly drafts: Drafts;
  private readonly facts: Facts;
  private readonly provider: Mise;

  constructor(context: Context, mise: Mise, provider: Mise, drafts: Drafts, facts: Facts) {
    this.context = context;
    this.mise = mise;
    this.provider = provider;
    this.drafts = drafts;
    this.facts = facts;
  }

  get canPlant(): boolean {
    if (this.facts.obstacle !== undefined) return false;
    this.context.causes(TEST_RECORDS); // The probe learnt it by planting.
    return true;
  }

  /** The provider that plants records. Where there is none, the check is untested. */
  get publisher(): Mise {
    return this.facts.obstacle === undefined ? this.provider : untested(this.facts.obstacle);
  }

  /** Publishes records without waiting for them. */
  published(records: readonly Draft[], publisher: Mise = this.publisher): Promise<void> {
    return setUp('plant records', async () => {
      for (let from = 0; from < records.length; from += BATCH) {
        expect(await publisher.publish(records.slice(from, from + BATCH))).toHaveStatus('2xx');
      }
    });
  }

  /** Publishes records of one type, and waits until each can be found. A question then needs asking only once. */
  async planted<Records extends readonly Draft[]>(...records: Records): Promise<Records> {
    await this.published(records);
    await this.indexed(records);
    return records;
  }

  /** The planted records, the first of which is the one to find. Without planting, one found record. */
  async records(
    make: () => [Draft, ...Draft[]],
    { type = 'pos', description, suits }: StandIn,
  ): Promise<[Specimen, ...Specimen[]]> {
    if (this.canPlant) return this.planted(...make());
    const record = this.facts.found.find((each) => each.type === type && each.values.VesselName && suits(each));
    return [record ?? untested(`found no ${type} record ${description}, and ${this.facts.obstacle}`)];
  }

  /** Any one record. */
  async record(type: RecordType = 'pos'): Promise<Specimen> {
    this.drafts.require(type);
    const [record] = await this.records(() => [this.drafts.ofType(type)], {
      type,
      description: 'at all',
      suits: () => true,
    });
    return record;
  }

  /** Many records with the check's vessel name. */
  async crowd(size: number): Promise<[Draft, ...Draft[]]> {
    const series = this.context.digits(3);
    const numbered = (index: number): string => `${series}${String(index).padStart(6, '0')}`;
    const records = Array.from({ length: size }, (_, index) =>
      this.drafts.position({ vessel: { VesselMMSIText: numbered(index) } }),
    );
    await this.published(records);
    await this.settled();
    return records as [Draft, ...Draft[]];
  }

  /** Adds positions to a record without waiting for them. */
  updated(record: Draft, positions: readonly Position[]): Promise<void> {
    return setUp('update a record', async () =>
      expect(await this.publisher.update(record, this.drafts.update(positions))).toHaveStatus('2xx'),
    );
  }

  deleted(record: Draft): Promise<void> {
    return setUp('delete a record', async () => expect(await this.publisher.delete(record)).toHaveStatus('2xx'));
  }

  /** A record whose expiry date has passed. A target may as well refuse it. */
  async expired(): Promise<Draft> {
    const record = this.drafts.position({ expires: this.drafts.date(-2) });
    await setUp('publish a record', async () =>
      expect(await this.publisher.publish([record])).toHaveStatus('2xx', 400, 500),
    );
    return record;
  }

  /** Whatever was published earlier has been indexed, because a marker that was published after it has. */
  async settled(): Promise<void> {
    await this.planted(this.drafts.position({ vessel: { VesselName: this.drafts.word() } }));
  }

  /**
   * Looks for the ids in the raw text, by name and failing that by number or time, so that a defect in the feed or in
   * one parameter is left for its own check to report.
   */
  indexed(records: readonly Draft[]): Promise<void> {
    const seen = new Set<Draft>();
    const find = (record: Draft, query: Query) => async (): Promise<void> => {
      const reply = await this.mise.search(record.type, query);
      expect(reply).toHaveStatus(200);
      const text = reply.text();
      for (const each of records) if (text.includes(markOf(each))) seen.add(each);
      if (!seen.has(record)) fail(`no search finds the record ${record.id}`);
    };
    const recent = { start: isoDateTime(this.context.now() - 10 * MINUTE) };
    return setUp('find the planted records', () =>
      this.context.eventually(`indexing of ${records[0]?.type}`, async () => {
        for (const record of records) {
          const { VesselName, VesselMMSIText, LevelOfAwarenessCode } = record.values;
          if (!seen.has(record))
            await anyOf(
              find(record, { VesselName }),
              find(record, { VesselName, LevelOfAwarenessCode }),
              find(record, { VesselMMSIText }),
              find(record, recent),
            );
        }
      }),
    );
  }
}
