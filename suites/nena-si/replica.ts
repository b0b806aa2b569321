/** What a subscriber's copy would hold, beside what the target says that it holds. */
import type { Layer } from '../../formats/geopackage/model.js';
import { isStandardField } from '../common/nena/si/marker.js';
import type { Row } from '../common/nena/si/row.js';
import { nameOf } from '../common/nena/si/rows.js';
import { show, type Context } from '../harness/index.js';
import { differingFields, contentOf, GEOMETRY, type Content } from './content.js';
import { ScratchDatabase } from './scratch-database.js';

export type Side = 'expected' | 'actual';

/**
 * What the two sides must agree on: the whole `state`; only the features that the expected side has `touched`; or their
 * net `changes`, where a deletion has to be on both.
 */
export type Scope = 'state' | 'touched' | 'changes';

interface Pair {
  layer: string;
  nguid: string;
  expected: string | null;
  actual: string | null;
  expectedCopies: number | null;
  actualCopies: number | null;
}

/** A side's copies are null until it names the feature, and 0 once it has deleted it. */
const SCHEMA = `CREATE TABLE pairs (nguid TEXT, layer TEXT, expectedCopies, actualCopies, wasThere, expected TEXT, actual TEXT, UNIQUE (nguid, layer))`;
const UNEQUAL = 'ifnull(expectedCopies, 0) <> ifnull(actualCopies, 0) OR expected IS NOT actual';
const SUSPECT: Record<Scope, string> = {
  state: UNEQUAL,
  touched: `expectedCopies IS NOT NULL AND (${UNEQUAL})`,
  changes: `${UNEQUAL} OR expectedCopies IS NULL OR (actualCopies IS NULL AND wasThere)`,
};
const MOST_DIFFERENCES = 100;

export class Replica {
  /** How many rows had no identifier, and so could not be compared. */
  anonymous = 0;
  identified = 0;
  private readonly database: ScratchDatabase;
  private readonly scope: Scope;
  private readonly names: Record<Side, string>;
  /** For each layer, the columns that all of its tables have had, in lower case. */
  private readonly common = new Map<string, Set<string>>();

  /** `names` are what a message calls the sides. */
  constructor(context: Context, scope: Scope, names: Record<Side, string>) {
    this.database = new ScratchDatabase(context, SCHEMA);
    this.scope = scope;
    this.names = names;
  }

  /** Takes a snapshot, in which an identifier that comes twice is two features. */
  load(side: Side, rows: Iterable<Row>): void {
    this.write(
      side,
      rows,
      `${side}Copies = ifnull(${side}Copies, 0) + 1, ${side} = max(ifnull(${side}, ''), excluded.${side})`,
      false,
    );
  }

  /** Takes deltas. Applying one that the side already reflects does no harm, if all the later ones follow. */
  apply(side: Side, rows: Iterable<Row>): void {
    this.write(side, rows, `${side}Copies = excluded.${side}Copies, ${side} = excluded.${side}`, true);
  }

  /** A sentence for each feature that differs, up to a limit. */
  differences(): string[] {
    // From here on the index follows each delta, so that asking again does not read the whole table.
    this.database.exec(
      `CREATE INDEX IF NOT EXISTS suspects ON pairs ((${SUSPECT[this.scope]})) WHERE ${SUSPECT[this.scope]}`,
    );
    const found: string[] = [];
    for (const pair of this.database.select<Pair>(
      '*',
      'pairs',
      `(${SUSPECT[this.scope]}) = 1 AND (${SUSPECT[this.scope]})`,
    )) {
      const difference = this.describe(pair);
      if (difference && found.push(`${nameOf(pair)} ${difference}`) === MOST_DIFFERENCES) break;
    }
    return found;
  }

  private describe({ layer, expected, actual, expectedCopies, actualCopies }: Pair): string | undefined {
    const { names } = this;
    if (expected === null || actual === null || expectedCopies !== actualCopies) {
      const presence = (copies: number | null): string =>
        copies === null ? 'absent from' : (['deleted in', 'present in'][copies] ?? `present ${copies} times in`);
      return `is ${presence(expectedCopies)} ${names.expected}, but ${presence(actualCopies)} ${names.actual}`;
    }
    // A column of the vendor's own may be in snapshots only, or in deltas only.
    const counts = (field: string): boolean =>
      field === GEOMETRY || isStandardField(layer, field) || this.common.get(layer)?.has(field.toLowerCase()) === true;
    const first = differingFields(JSON.parse(expected) as Content, JSON.parse(actual) as Content).find(({ field }) =>
      counts(field),
    );
    return (
      first &&
      `has ${first.field} ${show(first.expected)} in ${names.expected}, but ${show(first.actual)} in ${names.actual}`
    );
  }

  private write(side: Side, rows: Iterable<Row>, onRepeat: string, areChanges: boolean): void {
    const inAnyLayer: string[][] = [];
    this.database.feed(
      `INSERT INTO pairs (nguid, layer, ${side}Copies, wasThere, ${side})
       SELECT value ->> 0, value ->> 1, value ->> 2, value ->> 3, value ->> 4 FROM json_each(?) WHERE true
       ON CONFLICT DO UPDATE SET ${onRepeat}${side === 'expected' ? ', wasThere = iif(expectedCopies IS NULL, excluded.wasThere, wasThere)' : ''}`,
      this.records(rows, areChanges, inAnyLayer),
    );
    this.database.feed(
      `UPDATE pairs SET ${side}Copies = 0, ${side} = NULL WHERE nguid IN (SELECT value ->> 0 FROM json_each(?))`,
      inAnyLayer,
    );
  }

  private *records(rows: Iterable<Row>, areChanges: boolean, inAnyLayer: string[][]): Generator<unknown[]> {
    let lastTable: Layer | undefined;
    for (const row of rows) {
      const { nguid, layer, operation, table } = row;
      this[nguid === undefined ? 'anonymous' : 'identified']++;
      if (nguid === undefined) continue;
      if (layer === '') inAnyLayer.push([nguid]);
      else if (areChanges && operation === 'delete') yield [nguid, layer, 0, 1, null];
      else {
        if (table !== lastTable) this.noteColumns(layer, (lastTable = table));
        yield [nguid, layer, 1, operation === 'insert' ? 0 : 1, contentOf(row)];
      }
    }
  }

  private noteColumns(layer: string, { columns }: Layer): void {
    const known = this.common.get(layer);
    this.common.set(
      layer,
      new Set(columns.map(({ name }) => name.toLowerCase()).filter((name) => known?.has(name) ?? true)),
    );
  }
}
