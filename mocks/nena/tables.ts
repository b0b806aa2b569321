import type { StoreFormat } from '../host/store.js';
import { MCS_TABLES } from './core/msag/tables.js';
import { DR_TABLES } from './dr/tables.js';

/** The atlas: each current version's bounding box, with its layer as a third axis, and its street. */
const INDEXES = `
  CREATE TABLE layers (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
  CREATE VIRTUAL TABLE extents USING rtree (id, west, east, south, north, low, high);
  CREATE TABLE streets (id INTEGER, name TEXT, number INTEGER NOT NULL, PRIMARY KEY (id, name)) WITHOUT ROWID;
  CREATE INDEX streets_by_name ON streets (name, number);
  CREATE TRIGGER retire_version AFTER UPDATE OF died ON versions BEGIN
    DELETE FROM extents WHERE id = old.id;
    DELETE FROM streets WHERE id = old.id;
  END;`;

/**
 * No version of a feature is overwritten: it is current from the transaction `born` until the transaction `died`.
 * So a delta, or the whole state after any transaction, can be read in batches while others write.
 */
export const FORMAT: StoreFormat = {
  migrations: [
    `CREATE TABLE transactions (number INTEGER PRIMARY KEY, at INTEGER NOT NULL, items TEXT NOT NULL);
     CREATE TABLE versions (
       id INTEGER PRIMARY KEY, layer TEXT NOT NULL, nguid TEXT NOT NULL, born INTEGER NOT NULL, died INTEGER,
       operation TEXT NOT NULL, properties TEXT NOT NULL, geometry BLOB);
     CREATE UNIQUE INDEX current_versions ON versions (layer, nguid) WHERE died IS NULL;
     CREATE INDEX versions_by_layer ON versions (layer);
     CREATE INDEX versions_by_transaction ON versions (born, layer);
     CREATE TABLE subscribers (
       id TEXT PRIMARY KEY, owner TEXT NOT NULL, name TEXT NOT NULL, url TEXT NOT NULL, expires INTEGER,
       joined INTEGER NOT NULL, notified INTEGER NOT NULL, UNIQUE (owner, name, url));
     CREATE TABLE commits (
       subscriber TEXT NOT NULL REFERENCES subscribers ON DELETE CASCADE, number INTEGER NOT NULL,
       UNIQUE (subscriber, number));`,
    INDEXES + MCS_TABLES + DR_TABLES,
  ],
};
