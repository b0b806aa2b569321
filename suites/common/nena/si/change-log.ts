/** Gives features the markers that a package keeps in tables of their own. */
import type { Row } from './row.js';

/** Each entry is a row of a log. Its layer is empty if the log does not name one. */
export class ChangeLog {
  private readonly byNguid = new Map<string, Row[]>();
  /** Entries that name no feature speak for a whole layer, or for the whole package. */
  private readonly general: Row[] = [];
  private readonly used = new Set<Row>();
  /** The rows of features that the log names more than once, by the first such entry. */
  private readonly repeated = new Map<Row, { entries: Row[]; rows: Row[] }>();

  constructor(entries: Iterable<Row>) {
    for (const entry of entries) {
      if (entry.nguid === undefined) this.general.push(entry);
      else this.byNguid.set(entry.nguid, [...(this.byNguid.get(entry.nguid) ?? []), entry]);
    }
  }

  /** The rows with their markers, and then the entries that have no row, such as deletions. */
  *applyTo(rows: Iterable<Row>): Generator<Row> {
    for (const row of rows) {
      const entries = this.entriesFor(row);
      const [first, second] = entries;
      for (const entry of entries) this.used.add(entry);
      if (row.operation ?? !first) yield row;
      else if (first && !second) yield marked(row, first);
      else if (first) {
        const group = this.repeated.get(first) ?? { entries, rows: [] };
        this.repeated.set(first, group);
        group.rows.push(row);
      }
    }
    for (const group of this.repeated.values()) yield* paired(group.entries, group.rows);
    for (const entries of this.byNguid.values()) yield* entries.filter((entry) => !this.used.has(entry));
    const deleted = new Set([...this.used].filter(({ operation }) => operation === 'delete').map(({ layer }) => layer));
    // Such a log knows its deleted features by something other than their NGUID.
    const keyless = this.general.find(
      (entry) => entry.layer && entry.operation === 'delete' && !deleted.has(entry.layer),
    );
    if (keyless) yield { ...keyless, operation: undefined, unreadIn: `the table ${keyless.table.name}` };
  }

  private entriesFor({ nguid, layer }: Row): Row[] {
    const fits = (entry: Row): boolean => entry.layer === layer || entry.layer === '';
    const own = (nguid === undefined ? undefined : this.byNguid.get(nguid)) ?? [];
    if (own.length > 0) return own.filter(fits);
    const general = this.general.filter(fits);
    return general.every(({ operation }) => operation === general[0]?.operation) ? general.slice(0, 1) : [];
  }
}

const marked = (row: Row, { operation, unreadIn }: Row): Row => ({ ...row, operation, unreadIn });

/**
 * A merged package may change one feature several times. It may have a row for each change, for each but the deletions,
 * or only for the last, so rows are dealt out from the end.
 */
function paired(entries: readonly Row[], rows: readonly Row[]): Row[] {
  const left = [...rows];
  const deletionsHaveRows = rows.length >= entries.length;
  const changes = entries.toReversed().map((entry) => {
    const row = entry.operation === 'delete' && !deletionsHaveRows ? undefined : (left.pop() ?? rows[0]);
    return row ? marked(row, entry) : { ...entry, layer: rows[0]?.layer ?? entry.layer };
  });
  return changes.reverse();
}
