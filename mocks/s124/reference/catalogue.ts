/** The datasets that the service holds: in memory for searching, and in the store for the next start. */
import type { MockContext } from '../../host/definition.js';
import type { LifeCycle } from './life-cycle.js';
import { LIMITS, type Entry } from './model.js';
import type { Time } from './time.js';

const LAST_IDENTIFIER = 'last-identifier';

function readHeld({ store }: MockContext): Map<string, Entry> {
  const rows = store.all<{ id: string; entry: string }>('SELECT id, entry FROM entries ORDER BY rowid');
  return new Map(rows.map(({ id, entry }) => [id, JSON.parse(entry) as Entry]));
}

export class Catalogue {
  private held: Map<string, Entry>;

  constructor(
    private readonly context: MockContext,
    private readonly time: Time,
    private readonly lifeCycle: LifeCycle,
  ) {
    this.held = readHeld(context);
  }

  /** Oldest first, without those that ended too long ago. */
  entries(): Entry[] {
    const now = this.time.now();
    return [...this.held.values()].filter((entry) => now < this.keptUntil(entry));
  }

  entryWithId(id: string): Entry | undefined {
    const entry = this.held.get(id);
    return entry && this.time.now() < this.keptUntil(entry) ? entry : undefined;
  }

  saveEntry(entry: Entry): void {
    const sql = 'INSERT INTO entries VALUES (?, ?) ON CONFLICT DO UPDATE SET entry = excluded.entry';
    this.context.store.run(sql, entry.id, JSON.stringify(entry));
    this.held.set(entry.id, entry);
  }

  newIdentifier(): string {
    const id = String(Number(this.context.store.setting(LAST_IDENTIFIER) ?? 1000) + 1);
    this.context.store.saveSetting(LAST_IDENTIFIER, id);
    return id;
  }

  /** When an ended warning is forgotten. */
  keptUntil(entry: Entry): number {
    return Math.max(this.lifeCycle.endOf(entry), entry.received) + LIMITS.retentionMs;
  }

  purge(): void {
    const settled = this.time.settledTime();
    for (const entry of this.held.values()) {
      if (settled < this.keptUntil(entry)) continue;
      this.context.store.run('DELETE FROM entries WHERE id = ?', entry.id);
      this.held.delete(entry.id);
    }
  }

  /** Does the work in one transaction. If that fails, the copy in memory is rolled back too. */
  change<T>(work: () => T): T {
    try {
      return this.context.store.transaction(() => {
        this.purge();
        return work();
      });
    } catch (error) {
      this.reload();
      throw error;
    }
  }

  reload(): void {
    this.held = readHeld(this.context);
  }
}
