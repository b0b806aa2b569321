import Database from 'libsql';
import type { Context } from '../harness/index.js';

const BATCH_ROWS = 500;

/** A database on disk for what would not fit in memory. It is closed with the check. */
export class ScratchDatabase {
  private readonly database: Database.Database;

  constructor(context: Context, schema: string) {
    const database = new Database(context.scratchFile(`${context.unique()}.sqlite`));
    context.cleanup.add('a scratch database', () => database.close());
    database.exec(`PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -65536; ${schema}; BEGIN`);
    this.database = database;
  }

  exec(sql: string): void {
    this.database.exec(sql);
  }

  /** Runs a statement that takes its rows from `json_each(?)`. A call for each row would cost far more. */
  feed(sql: string, rows: Iterable<unknown[]>): void {
    const statement = this.database.prepare(sql);
    let batch: unknown[][] = [];
    for (const row of rows) {
      if (batch.push(row) < BATCH_ROWS) continue;
      statement.run([JSON.stringify(batch)]);
      batch = [];
    }
    statement.run([JSON.stringify(batch)]);
  }

  /** Streams the rows of a table that meet a condition. */
  *select<Item>(columns: string, table: string, condition: string): Generator<Item> {
    const page = `SELECT rowid AS at, ${columns} FROM ${table} WHERE rowid > ? AND (${condition}) ORDER BY rowid LIMIT ${BATCH_ROWS}`;
    const statement = this.database.prepare(page);
    for (let after: number | undefined = 0; after !== undefined;) {
      const rows = statement.all([after]) as (Item & { at: number })[];
      yield* rows;
      after = rows.at(BATCH_ROWS - 1)?.at;
    }
  }
}
