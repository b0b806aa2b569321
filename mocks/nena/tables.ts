import type { StoreFormat } from '../host/store.js';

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
  ],
};
