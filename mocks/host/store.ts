import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import Database from 'libsql';
import { codeOf, InputError, messageOf } from '../../formats/errors.js';
import { isDiskFull } from './disk.js';

export interface StoreFormat {
  /** The SQL that takes a store from each format version to the next. Released entries never change. */
  migrations: readonly string[];
}

export type SqlValue = string | number | bigint | Buffer | null;

const STATEMENT_CACHE = 200;
const USER_VERSION_OFFSET = 60;

/** Reads the format version from the file's header, because merely opening a database can write to it. */
function versionOnDisk(path: string): number {
  if (!existsSync(path)) return 0;
  const header = Buffer.alloc(USER_VERSION_OFFSET + 4);
  const file = openSync(path, 'r');
  readSync(file, header);
  closeSync(file);
  return header.toString('latin1').startsWith('SQLite format 3') ? header.readUInt32BE(USER_VERSION_OFFSET) : 0;
}

/** A mock's SQLite database. On disk it is synced at each commit and locked against other processes. */
export class Store {
  /** True when the store did not exist before. */
  readonly isNew: boolean;
  private readonly database: Database.Database;
  private readonly statements = new Map<string, Database.Statement>();
  private depth = 0;

  /** With no path, the store lives in memory. */
  constructor(format: StoreFormat, path?: string) {
    const refuseNewer = (version: number): void => {
      if (version <= format.migrations.length) return;
      throw new InputError(
        `${path} has format ${version}, but this Plumbline reads up to ${format.migrations.length}. Upgrade Plumbline.`,
      );
    };
    if (path) refuseNewer(versionOnDisk(path));
    this.database = new Database(path ?? ':memory:');
    try {
      this.database.exec('PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
      this.database.exec('PRAGMA foreign_keys = ON; BEGIN EXCLUSIVE; COMMIT');
      const version = this.get<{ user_version: number }>('PRAGMA user_version')?.user_version ?? 0;
      refuseNewer(version);
      this.isNew = version === 0;
      if (version < format.migrations.length) this.migrate(format, version);
    } catch (error) {
      this.database.close();
      if (error instanceof InputError) throw error;
      const busy = codeOf(error) === 'SQLITE_BUSY';
      throw new InputError(`Cannot open ${path}: ${busy ? 'another mock is using it' : messageOf(error)}.`);
    }
  }

  /** Returns the number of rows changed. */
  run(sql: string, ...values: SqlValue[]): number {
    return this.prepared(sql).run(values).changes;
  }

  all<Row>(sql: string, ...values: SqlValue[]): Row[] {
    return this.prepared(sql).all(values) as Row[];
  }

  get<Row>(sql: string, ...values: SqlValue[]): Row | undefined {
    return this.all<Row>(sql, ...values)[0];
  }

  /** Applies all of `work` or none of it. A nested call joins the outer one. */
  transaction<T>(work: () => T): T {
    if (this.depth > 0) return work();
    this.database.exec('BEGIN');
    this.depth++;
    try {
      const result = work();
      this.database.exec('COMMIT');
      return result;
    } catch (error) {
      if (this.database.inTransaction) this.database.exec('ROLLBACK');
      throw error;
    } finally {
      this.depth--;
    }
  }

  setting(key: string): string | undefined {
    return this.get<{ value: string }>('SELECT value FROM settings WHERE key = ?', key)?.value;
  }

  saveSetting(key: string, value: string): void {
    this.run('INSERT OR REPLACE INTO settings VALUES (?, ?)', key, value);
  }

  close(): void {
    // The driver keeps the file open until its statements are collected, so give up the lock explicitly.
    try {
      this.database.exec('PRAGMA journal_mode = DELETE; PRAGMA locking_mode = NORMAL; SELECT 1 FROM settings');
    } catch (error) {
      if (!isDiskFull(error)) throw error; // The write-ahead log stays, and the next start reads it.
    } finally {
      this.statements.clear();
      this.database.close();
    }
  }

  private migrate({ migrations }: StoreFormat, from: number): void {
    this.transaction(() => {
      this.database.exec('CREATE TABLE IF NOT EXISTS settings (key TEXT PRIMARY KEY, value TEXT NOT NULL)');
      for (const migration of migrations.slice(from)) this.database.exec(migration);
      this.database.exec(`PRAGMA user_version = ${migrations.length}`);
    });
    this.database.exec('PRAGMA wal_checkpoint(TRUNCATE)'); // Puts the version into the file's header.
  }

  private prepared(sql: string): Database.Statement {
    let statement = this.statements.get(sql);
    if (!statement) {
      if (this.statements.size >= STATEMENT_CACHE) this.statements.clear();
      statement = this.database.prepare(sql);
      this.statements.set(sql, statement);
    }
    return statement;
  }
}
