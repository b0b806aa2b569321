/** The records of one check. They share a vessel name and a small patch of ocean that no other record has. */
import type { Markings } from '../../fixtures/mise/records.js';
import { expect, setUp, statusMatches, untested, type Context, type Query, type Reply } from '../harness/index.js';
import type { Mise } from '../common/mise/client.js';
import { roundedDegrees, type Draft, type Drafts } from '../common/mise/drafts.js';
import { Scope } from '../common/mise/scope.js';

export interface Marked extends Draft {
  /** Says in a failure who the record is for. */
  policy: string;
}

const STEP = 0.01;
const PLACES = 20;

export class Scene {
  readonly mise: Mise;
  readonly scope: Scope;
  private readonly context: Context;
  private readonly drafts: Drafts;
  private readonly corner: { lat: number; lng: number };
  private count = 0;

  constructor(context: Context, mise: Mise, drafts: Drafts) {
    this.context = context;
    this.mise = mise;
    this.drafts = drafts;
    this.scope = new Scope(context, mise, drafts);
    this.corner = { lat: -55 + Number(context.digits(5)) / 1e4, lng: -140 + Number(context.digits(5)) / 4e3 };
  }

  get box(): Record<'ulat' | 'ulng' | 'llat' | 'llng', number> {
    const { lat, lng } = this.corner;
    const side = (PLACES + 1) * STEP;
    return {
      ulat: roundedDegrees(lat + side),
      ulng: roundedDegrees(lng),
      llat: roundedDegrees(lat),
      llng: roundedDegrees(lng + side),
    };
  }

  record(indicator: string, nations: string, releasable = false): Marked {
    const offset = (1 + (this.count++ % PLACES)) * STEP;
    const place = { lat: roundedDegrees(this.corner.lat + offset), lng: roundedDegrees(this.corner.lng + offset) };
    const markings: Markings = { indicator, nations, releasable };
    const draft = this.drafts.position({ markings, positions: [this.drafts.point(1, place)] });
    return { ...draft, policy: `${indicator} for ${nations}` };
  }

  /** Sets one of a record's markings, or leaves it out. */
  remarked<Record extends Draft>(record: Record, name: string, value: string | undefined): Record {
    const attributes = record.xml.attributes.flatMap((each) => {
      if (!each.name.endsWith(`:${name}`)) return [each];
      return value === undefined ? [] : [{ ...each, value }];
    });
    return { ...record, xml: record.xml.with({ attributes }) };
  }

  async publish(records: readonly Draft[]): Promise<Reply> {
    const reply = await this.mise.publish(records);
    if (statusMatches(reply.status, 401, 403) && !this.context.target.accounts.publisher) {
      untested(`needs to plant records, but publishing got ${reply.status}: set accounts.publisher`);
    }
    return reply;
  }

  plant(...records: Draft[]): Promise<void> {
    return setUp('plant records', async () => expect(await this.publish(records)).toHaveStatus('2xx'));
  }

  /** Plants a record with another policy for the scope. */
  async plantInScope(record: Marked, DataAttribute: string, Nation: string): Promise<Marked> {
    const query: Query = { DataAttribute, Nation };
    await setUp('publish with a scope', async () =>
      expect(await this.scope.publish([record], { query })).toHaveStatus('2xx'),
    );
    return { ...record, policy: `${record.policy}, and ${DataAttribute} for ${Nation} in ${this.scope.name}` };
  }
}
