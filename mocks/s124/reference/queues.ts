/** Each session's two queues. A message is signed and stored once, however many sessions wait for it. */
import { propertyOf } from '../../../formats/s124/message.js';
import type { MockContext } from '../../host/definition.js';
import type { Draft, Messages } from './messages.js';
import { LIMITS, type Channel, type Parcel, type Queued } from './model.js';
import type { Sessions } from './sessions.js';
import type { Time } from './time.js';

const LINE = 'FROM queue WHERE session = ? AND channel = ?';

export class Queues {
  constructor(
    private readonly context: MockContext,
    private readonly time: Time,
    private readonly messages: Messages,
    private readonly sessions: Sessions,
  ) {}

  send(sessions: readonly string[], channel: Channel, draft: Draft): void {
    const messageId = this.messages.newMessageId();
    const needsAck = propertyOf({ properties: draft.properties ?? [] }, 'AckRequest')?.value === 'true';
    this.enqueue(sessions, channel, { messageId, needsAck, xml: this.messages.compose({ ...draft, id: messageId }) });
  }

  enqueue(sessions: readonly string[], channel: Channel, { messageId, needsAck, xml }: Parcel): void {
    const open = sessions.filter((session) => this.sessions.findSession(session));
    if (open.length === 0) return;
    this.context.store.transaction(() => {
      this.context.store.run('INSERT INTO parcels VALUES (NULL, ?, ?, ?)', messageId, Number(needsAck), xml);
      const parcel = this.context.store.get<{ id: number }>('SELECT last_insert_rowid() AS id')?.id ?? null;
      const insert = 'INSERT INTO queue (session, channel, parcel) VALUES (?, ?, ?)';
      for (const session of open) this.context.store.run(insert, session, channel, parcel);
      for (const session of open) this.#keepWithinLimit(session, channel);
    });
    for (const session of open) this.sessions.wake(session);
  }

  /** The message that is next in line. */
  peek(session: string, channel: Channel): Queued | undefined {
    const row = this.context.store.get<Queued>(
      `SELECT sequence, attempts, messageId, needsAck, xml FROM queue JOIN parcels ON parcels.id = parcel
         WHERE session = ? AND channel = ? AND due <= ? ORDER BY sequence LIMIT 1`,
      session,
      channel,
      this.time.now(),
    );
    return row && { ...row, needsAck: Boolean(row.needsAck) };
  }

  /** Notes that a message went out. One that asks for an acknowledgement stays, in case it never arrived. */
  markSent({ sequence, needsAck, attempts }: Queued): void {
    if (needsAck && attempts + 1 < LIMITS.deliveryAttempts) {
      const due = this.time.now() + LIMITS.acknowledgementMs;
      this.context.store.run('UPDATE queue SET attempts = attempts + 1, due = ? WHERE sequence = ?', due, sequence);
    } else this.context.store.run('DELETE FROM queue WHERE sequence = ?', sequence);
  }

  /** Forgets a message that the consumer has acknowledged. */
  settle(session: string, messageId: string): void {
    const isThatMessage = '(SELECT messageId FROM parcels WHERE id = parcel) = ?';
    this.context.store.run(`DELETE ${LINE} AND attempts > 0 AND ${isThatMessage}`, session, 'downstream', messageId);
  }

  #keepWithinLimit(session: string, channel: Channel): void {
    const length =
      this.context.store.get<{ length: number }>(`SELECT count(*) AS length ${LINE}`, session, channel)?.length ?? 0;
    if (length <= this.context.limits.queueLength) return;
    const oldest = `SELECT min(sequence) ${LINE} AND (attempts > 0 OR channel = 'cack')`;
    const madeRoom = this.context.store.run(`DELETE FROM queue WHERE sequence = (${oldest})`, session, channel) > 0;
    // A consumer must not believe that it has every warning when one was dropped.
    if (!madeRoom) this.sessions.dropSession(session);
  }
}
