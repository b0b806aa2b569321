import type { SqlValue, StoreFormat } from '../../host/store.js';

/** A condition on the `records` table. */
export interface Condition {
  sql: string;
  values: SqlValue[];
}

export const where = (sql: string, ...values: SqlValue[]): Condition => ({ sql, values });

export function joined(operator: 'AND' | 'OR', conditions: readonly Condition[]): Condition {
  return {
    sql: conditions.map(({ sql }) => `(${sql})`).join(` ${operator} `) || 'TRUE',
    values: conditions.flatMap(({ values }) => values),
  };
}

/** Records with a term of that name whose `value` passes an SQL test. */
export function hasTerm(name: string, test: string, ...values: Condition['values']): Condition {
  return where(`row IN (SELECT record FROM terms WHERE name = ? AND ${test})`, name, ...values);
}

export const FORMAT: StoreFormat = {
  migrations: [
    `CREATE TABLE records (
       row INTEGER PRIMARY KEY AUTOINCREMENT,
       type TEXT NOT NULL, entityId TEXT NOT NULL, recordId TEXT NOT NULL,
       title TEXT NOT NULL, access TEXT NOT NULL, updated INTEGER NOT NULL, expires INTEGER NOT NULL,
       opening TEXT NOT NULL, closing TEXT NOT NULL,
       UNIQUE (recordId, entityId, type));
     CREATE INDEX records_by_type ON records (type);
     CREATE INDEX records_by_update ON records (updated);
     CREATE INDEX records_by_expiry ON records (expires);

     CREATE TABLE terms (
       record INTEGER NOT NULL REFERENCES records ON DELETE CASCADE, name TEXT NOT NULL, value NOT NULL,
       PRIMARY KEY (record, name, value)) WITHOUT ROWID;
     CREATE INDEX terms_by_value ON terms (name, value);

     CREATE TABLE positions (
       id INTEGER PRIMARY KEY, record INTEGER NOT NULL REFERENCES records ON DELETE CASCADE,
       time INTEGER NOT NULL, lat REAL, lng REAL, xml TEXT NOT NULL);
     CREATE INDEX positions_by_time ON positions (record, time);

     CREATE VIRTUAL TABLE places USING rtree (id, south, north, west, east);
     CREATE TRIGGER place_added AFTER INSERT ON positions WHEN new.lat IS NOT NULL
       BEGIN INSERT INTO places VALUES (new.id, new.lat, new.lat, new.lng, new.lng); END;
     CREATE TRIGGER place_removed AFTER DELETE ON positions
       BEGIN DELETE FROM places WHERE id = old.id; END;`,
  ],
};
