/** Each session's two queues. A message is signed and stored once, however many sessions wait for it. */
import { propertyOf } from '../../../formats/s124/message.js';
import type { MockContext } from '../../host/definition.js';
import type { Draft } from './messages.js';
import { LIMITS, type Channel, type Parcel, type Queued } from './model.js';
import type { Parts } from '../parts.js';

export interface QueueParts {
  send(sessions: readonly string[], channel: Channel, draft: Draft): void;
  enqueue(sessions: readonly string[], channel: Channel, parcel: Parcel): void;
  /** The message that is next in line. */
  peek(session: string, channel: Channel): Queued | undefined;
  /** Notes that a message went out. One that asks for an acknowledgement stays, in case it never arrived. */
  markSent(message: Queued): void;
  /** Forgets a message that the consumer has acknowledged. */
  settle(session: string, messageId: string): void;
}

const LINE = 'FROM queue WHERE session = ? AND channel = ?';

export function queues({ store, limits }: MockContext, live: Parts): QueueParts {
  function keepWithinLimit(session: string, channel: Channel): void {
    const length = store.get<{ length: number }>(`SELECT count(*) AS length ${LINE}`, session, channel)?.length ?? 0;
    if (length <= limits.queueLength) return;
    const oldest = `SELECT min(sequence) ${LINE} AND (attempts > 0 OR channel = 'cack')`;
    const madeRoom = store.run(`DELETE FROM queue WHERE sequence = (${oldest})`, session, channel) > 0;
    // A consumer must not believe that it has every warning when one was dropped.
    if (!madeRoom) live.dropSession(session);
  }

  return {
    send(sessions, channel, draft) {
      const messageId = live.newMessageId();
      const needsAck = propertyOf({ properties: draft.properties ?? [] }, 'AckRequest')?.value === 'true';
      live.enqueue(sessions, channel, { messageId, needsAck, xml: live.compose({ ...draft, id: messageId }) });
    },

    enqueue(sessions, channel, { messageId, needsAck, xml }) {
      const open = sessions.filter((session) => live.findSession(session));
      if (open.length === 0) return;
      store.transaction(() => {
        store.run('INSERT INTO parcels VALUES (NULL, ?, ?, ?)', messageId, Number(needsAck), xml);
        const parcel = store.get<{ id: number }>('SELECT last_insert_rowid() AS id')?.id ?? null;
        const insert = 'INSERT INTO queue (session, channel, parcel) VALUES (?, ?, ?)';
        for (const session of open) store.run(insert, session, channel, parcel);
        for (const session of open) keepWithinLimit(session, channel);
      });
      for (const session of open) live.wake(session);
    },

    peek(session, channel) {
      const row = store.get<Queued>(
        `SELECT sequence, attempts, messageId, needsAck, xml FROM queue JOIN parcels ON parcels.id = parcel
         WHERE session = ? AND channel = ? AND due <= ? ORDER BY sequence LIMIT 1`,
        session,
        channel,
        live.now(),
      );
      return row && { ...row, needsAck: Boolean(row.needsAck) };
    },

    markSent({ sequence, needsAck, attempts }) {
      if (needsAck && attempts + 1 < LIMITS.deliveryAttempts) {
        const due = live.now() + LIMITS.acknowledgementMs;
        store.run('UPDATE queue SET attempts = attempts + 1, due = ? WHERE sequence = ?', due, sequence);
      } else store.run('DELETE FROM queue WHERE sequence = ?', sequence);
    },

    settle(session, messageId) {
      const isThatMessage = '(SELECT messageId FROM parcels WHERE id = parcel) = ?';
      store.run(`DELETE ${LINE} AND attempts > 0 AND ${isThatMessage}`, session, 'downstream', messageId);
    },
  };
}
