/** The datasets that the service holds: in memory for searching, and in the store for the next start. */
import type { MockContext } from '../../host/definition.js';
import { LIMITS, type Entry } from './model.js';
import type { Parts } from '../parts.js';

export interface CatalogueParts {
  /** Oldest first, without those that ended too long ago. */
  entries(): Entry[];
  entryWithId(id: string): Entry | undefined;
  saveEntry(entry: Entry): void;
  newIdentifier(): string;
  /** When an ended warning is forgotten. */
  keptUntil(entry: Entry): number;
  purge(): void;
}

export type Held = Map<string, Entry>;

const LAST_IDENTIFIER = 'last-identifier';

export function readHeld({ store }: MockContext): Held {
  const rows = store.all<{ id: string; entry: string }>('SELECT id, entry FROM entries ORDER BY rowid');
  return new Map(rows.map(({ id, entry }) => [id, JSON.parse(entry) as Entry]));
}

export function catalogue({ store }: MockContext, live: Parts, held: Held): CatalogueParts {
  return {
    entries() {
      const now = live.now();
      return [...held.values()].filter((entry) => now < live.keptUntil(entry));
    },

    entryWithId(id) {
      const entry = held.get(id);
      return entry && live.now() < live.keptUntil(entry) ? entry : undefined;
    },

    saveEntry(entry) {
      const sql = 'INSERT INTO entries VALUES (?, ?) ON CONFLICT DO UPDATE SET entry = excluded.entry';
      store.run(sql, entry.id, JSON.stringify(entry));
      held.set(entry.id, entry);
    },

    newIdentifier() {
      const id = String(Number(store.setting(LAST_IDENTIFIER) ?? 1000) + 1);
      store.saveSetting(LAST_IDENTIFIER, id);
      return id;
    },

    keptUntil: (entry) => Math.max(live.endOf(entry), entry.received) + LIMITS.retentionMs,

    purge() {
      const settled = live.settledTime();
      for (const entry of held.values()) {
        if (settled < live.keptUntil(entry)) continue;
        store.run('DELETE FROM entries WHERE id = ?', entry.id);
        held.delete(entry.id);
      }
    },
  };
}
