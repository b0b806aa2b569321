/** Deleting the records that a check has sent, at its end or under `plumbline clean`. */
import { RECORD_TYPES } from '../../../formats/mise/namespaces.js';
import {
  defineRemover,
  expect,
  NoResponse,
  statusMatches,
  type Client,
  type Context,
  type Recorded,
  type Reply,
} from '../../harness/index.js';

export interface RecordName {
  /** As in the path, so it may be one that does not exist. */
  type: string;
  id: string;
}

/** Whether the target holds a record. It is deleted in every case, but this decides which answers to that are failures. */
type Presence = 'likely' | 'unlikely' | 'refused';

interface SentRecord extends RecordName {
  /** The name in `accounts` of the provider that it would be filed under. Absent for the main credentials. */
  account?: string;
  presence: Presence;
}

interface Pending {
  data: SentRecord;
  entry?: Recorded<SentRecord>;
  wasAccepted: boolean;
}

export function deleteRecord(http: Client, { type, id }: RecordName): Promise<Reply> {
  return http.send({ method: 'DELETE', url: `publish/${type}/${encodeURIComponent(id)}` });
}

/** A delete needs no login and no entity id in any profile: the credentials name the provider. */
const recordRemover = defineRemover<SentRecord>({
  kind: 'mise-record',
  independent: true,
  async remove(context, record) {
    const { account, presence } = record;
    const http = account === undefined ? context.http : context.account(account, 'the account that published it');
    const reply = await deleteRecord(http, record).catch((error: unknown) => {
      // A target may refuse an account that it does not trust by ending the connection. That account published nothing.
      const isCutOff = error instanceof NoResponse && ['handshake', 'dropped'].includes(error.kind);
      if (!isCutOff || account === undefined || presence === 'likely') throw error;
    });
    if (reply && presence !== 'refused')
      expect(reply, 'delete').toHaveStatus('2xx', presence === 'likely' ? 404 : '4xx');
  },
});

const describe = ({ type, id, account }: Omit<SentRecord, 'presence'>): string =>
  `the ${type} record ${id}${account === undefined ? '' : ` of accounts.${account}`}`;

/** The records of one check that await deletion, once for each provider that may hold them. */
export class Deletions {
  private readonly context: Context;
  private readonly owner: Client;
  private readonly pending = new Map<string, Pending>();

  constructor(context: Context, owner: Client) {
    this.context = context;
    this.owner = owner;
  }

  /** Writes down records that no request should create, but which a faulty target might. */
  suspect(records: readonly RecordName[], sender: Client): void {
    this.add(records, sender);
  }

  /** Writes down records before they are published. Call the result with the answer, if one came. */
  publishing(records: readonly RecordName[], sender: Client): (answer: Reply | undefined) => void {
    const account = this.accountOf(this.owner);
    const isEntitled = sender.identity === this.owner.identity && account !== 'restricted';
    const isLikely = isEntitled && records.every(({ type }) => RECORD_TYPES.some((known) => known === type));
    const presence = isLikely ? 'likely' : 'unlikely';
    const sent = this.add(records, sender, presence);
    for (const each of sent) if (!each.wasAccepted) this.mark(each, presence);
    return (answer) => {
      for (const each of sent) {
        each.wasAccepted ||= answer !== undefined && !statusMatches(answer.status, '4xx');
        // With no answer, the main account may well have published. A further one was more likely cut off as a stranger.
        const unanswered = account === undefined ? presence : 'unlikely';
        this.mark(each, each.wasAccepted ? 'likely' : answer ? 'refused' : unanswered);
      }
    };
  }

  /** For the owner's records that are known not to exist. */
  forget(records: readonly RecordName[]): void {
    for (const { type, id } of records) {
      const what = describe({ type, id, account: this.accountOf(this.owner) });
      this.pending.get(what)?.entry?.forget();
      this.pending.delete(what);
    }
  }

  private add(records: readonly RecordName[], sender: Client, presence: Presence = 'unlikely'): Pending[] {
    // A target that wrongly takes a record from another of the user's accounts files it under that one.
    const isUsers = sender.identity === this.context.http.identity || this.accountOf(sender) !== undefined;
    const accounts = new Set([this.owner, ...(isUsers ? [sender] : [])].map((each) => this.accountOf(each)));
    const wanted = [...accounts].flatMap((account) => records.map(({ type, id }) => ({ type, id, account, presence })));
    const fresh = new Map(wanted.map((data) => [describe(data), data]));
    for (const what of this.pending.keys()) fresh.delete(what);
    const things = [...fresh].map(([what, data]) => ({ what, data }));
    const entries = this.context.cleanup.recordAll(recordRemover, things);
    things.forEach(({ what, data }, at) => this.pending.set(what, { data, entry: entries[at], wasAccepted: false }));
    return wanted.flatMap((data) => this.pending.get(describe(data)) ?? []);
  }

  private mark(pending: Pending, presence: Presence): void {
    if (pending.data.presence === presence) return;
    pending.data = { ...pending.data, presence };
    pending.entry?.update(pending.data);
  }

  private accountOf({ identity }: Client): string | undefined {
    return Object.entries(this.context.target.accounts).find(([, each]) => each === identity)?.[0];
  }
}
