/** Which records meet a query. Text must match exactly, and a box takes any position of a track. */
import type { Account } from '../../core/accounts.js';
import type { Core } from '../../core/index.js';
import type { Box, Criterion, Period, Query, StoredRecord } from '../../core/model.js';
import { Refusal } from '../../core/refusal.js';
import { hasTerm, joined, where, type Condition } from '../../core/tables.js';

/** The spans of longitude that a box covers. The meridians 180 and -180 are the same line. */
export function spansOf({ west, east }: Box): [west: number, east: number][] {
  if (west > east)
    return [
      [west, 180],
      [-180, east],
    ];
  const spans: [number, number][] = [[west, east]];
  if (east === 180) spans.push([-180, -180]);
  if (west === -180) spans.push([180, 180]);
  return spans;
}

/** The R-tree finds candidates. It rounds outwards, so the exact coordinates decide. */
function inBox(box: Box, { from, to }: Period): Condition {
  const { north, south } = box;
  const inSpan = `SELECT record FROM places CROSS JOIN positions USING (id)
    WHERE north >= ? AND south <= ? AND east >= ? AND west <= ?
      AND lat BETWEEN ? AND ? AND lng BETWEEN ? AND ? AND time BETWEEN ? AND ?`;
  const spans = spansOf(box);
  const values = spans.flatMap(([west, east]) => [south, north, west, east, south, north, west, east, from, to]);
  return where(`row IN (${spans.map(() => inSpan).join(' UNION ALL ')})`, ...values);
}

/** As a subquery it yields row numbers in order, so a wide period does not make SQLite sort whole records. */
function updatedDuring({ from, to }: Period): Condition {
  return where('row IN (SELECT row FROM records WHERE updated BETWEEN ? AND ?)', from, to);
}

export class Matching {
  constructor(private readonly core: Core) {}

  resultLimit(): number {
    return this.core.limits.searchResults;
  }

  conditionFor(criterion: Criterion): Condition {
    switch (criterion.kind) {
      case 'term':
        return hasTerm(criterion.name, 'value = ?', criterion.value);
      case 'time':
        return hasTerm(criterion.name, 'value BETWEEN ? AND ?', criterion.period.from, criterion.period.to);
      case 'updated':
        return updatedDuring(criterion.period);
      case 'box':
        return inBox(criterion.box, criterion.period);
      case 'provider':
        return where('entityId = ?', criterion.entityId);
    }
  }

  conditionOf({ type, criteria }: Query): Condition {
    // With a criterion, its index is the narrower one, and the plus tells SQLite so.
    const ofType = where(criteria.length > 0 ? '+type = ?' : 'type = ?', type);
    return joined('AND', [
      ofType,
      this.core.repository.unexpired(),
      ...criteria.map((each) => this.conditionFor(each)),
    ]);
  }

  /** The matches that the caller may see, the latest updated first; one more than the limit at most. */
  findRecords(query: Query, caller: Account): StoredRecord[] {
    return this.core.repository
      .select(this.conditionOf(query), this.resultLimit() + 1, ({ access }) =>
        this.core.entitlement.mayRead(caller, access, query.scope),
      )
      .sort((a, b) => b.updated - a.updated);
  }

  withinLimit(found: StoredRecord[]): StoredRecord[] {
    if (found.length <= this.resultLimit()) return found;
    throw new Refusal('too-many-results', `More than ${this.resultLimit()} records match. Narrow the query.`);
  }
}
