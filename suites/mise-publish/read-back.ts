import {
  anyOf,
  expect,
  fail,
  quietly,
  statusMatches,
  untested,
  type Context,
  type Query,
  type Reply,
} from '../harness/index.js';
import type { Mise } from '../common/mise/client.js';
import type { Specimen } from '../common/mise/drafts.js';
import { entriesFor, resultsOf } from '../common/mise/feed.js';
import type { Lookup } from '../common/mise/routes.js';
import { recordIn, trackOf, viewOf, type Fix, type RecordView } from '../common/mise/view.js';
import type { Facts } from './probe.js';

type Assertion = (view: RecordView) => void;

/** Sees the effects of publishing, through whichever edition of the read interface the target has. */
export class ReadBack {
  private readonly context: Context;
  private readonly reader: Mise;
  private readonly reading: Facts['reading'];

  constructor(context: Context, reader: Mise, reading: Facts['reading']) {
    this.context = context;
    this.reader = reader;
    this.reading = reading;
  }

  get available(): boolean {
    return 'way' in this.reading;
  }

  /** Whether positSearch serves a record's track. */
  get hasTracks(): boolean {
    return 'way' in this.reading && (this.reading.way === 'positSearch' || !!this.reading.hasTracks);
  }

  /** Ends the check as untested unless records can be read. */
  require(): Lookup {
    if ('obstacle' in this.reading) untested(this.reading.obstacle);
    return this.reading.way;
  }

  /** The record as it is served now, or nothing when it is not. */
  async view(record: Specimen, way: Lookup = this.require()): Promise<RecordView | undefined> {
    if (way !== 'retrieve' && record.type !== 'pos') return this.foundIn(await this.search(record), record);
    return this.viewIn(
      await (way === 'retrieve' ? this.reader.retrieve(record) : this.reader.positSearch(record)),
      record,
    );
  }

  /** Whether the reader may have the record, with these extra parameters. A refusal counts as no. */
  async canRetrieve(record: Specimen, query?: Query): Promise<boolean> {
    const retrieves = this.require() === 'retrieve';
    const reply = await (retrieves ? this.reader.retrieve(record, query) : this.search(record, query));
    if (statusMatches(reply.status, '4xx')) return false;
    return (retrieves ? this.viewIn(reply, record) : this.foundIn(reply, record)) !== undefined;
  }

  /** Waits until the record is served and the assertion holds. */
  shows(record: Specimen, assertion: Assertion = () => undefined, effect = 'publication'): Promise<void> {
    return this.context.eventually(effect, async () => assertion(await this.present(record)));
  }

  /** Waits for the effect of a position update. The later edition shows one only through positSearch. */
  showsUpdate(record: Specimen, assertion: Assertion): Promise<void> {
    const through = (way: Lookup) => async (): Promise<void> => assertion(await this.present(record, way));
    return this.context.eventually('update', () => anyOf(through(this.require()), through('positSearch')));
  }

  /** Waits until an updated record has exactly these positions. */
  showsTrack(record: Specimen, positions: readonly Fix[]): Promise<void> {
    return this.showsUpdate(record, (view) =>
      expect(trackOf(view.positions), 'the positions').toHaveMembers(trackOf(positions)),
    );
  }

  /** Asks once. Let the target settle first. */
  async present(record: Specimen, way?: Lookup): Promise<RecordView> {
    return (await this.view(record, way)) ?? fail(`the record ${record.id} cannot be read back`);
  }

  /** Asks once. Let the target settle first. */
  async absent(record: Specimen): Promise<void> {
    if (await this.view(record)) fail(`the record ${record.id} can be read back`);
  }

  /** Waits until a record that was served no longer is. Where positSearch exists too, it may have a store of its own. */
  loses(record: Specimen, effect: 'deletion' | 'expiry'): Promise<void> {
    return this.context.eventually(effect, async () => {
      await this.absent(record);
      if (record.type !== 'pos' || this.require() !== 'retrieve' || !this.hasTracks) return;
      const track = await quietly(() => this.view(record, 'positSearch'));
      if (track?.positions.length) fail(`positSearch still serves the record ${record.id}`);
    });
  }

  /** Without retrieve, only a search shows the other types and the effect of a scope. */
  private search({ type, values }: Specimen, query?: Query): Promise<Reply> {
    return this.reader.search(type, { VesselName: values.VesselName, ...query });
  }

  private foundIn(reply: Reply, record: Specimen): RecordView | undefined {
    if (statusMatches(reply.status, 401, 403)) untested(`needs to search ${record.type} records: set accounts.reader`);
    expect(reply, 'reading back').toHaveStatus(200);
    const [entry] = entriesFor(resultsOf(reply), record);
    return entry && { ...viewOf(entry.content), id: entry.id };
  }

  private viewIn(reply: Reply, record: Specimen): RecordView | undefined {
    if (statusMatches(reply.status, 204, 404, 410)) return undefined;
    expect(reply, 'reading back').toHaveStatus(200);
    const view = reply.body.length > 0 ? recordIn(reply.xml(), record.id) : undefined;
    return view && (view.id !== undefined || view.positions.length > 0) ? view : undefined;
  }
}
