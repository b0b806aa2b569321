import type { StoreFormat } from '../../host/store.js';

export const FORMAT: StoreFormat = {
  migrations: [
    `CREATE TABLE entries (id TEXT PRIMARY KEY, entry TEXT NOT NULL);
     CREATE TABLE sessions (id TEXT PRIMARY KEY, consumer TEXT NOT NULL, used INTEGER NOT NULL);
     CREATE INDEX sessions_by_use ON sessions (used);
     CREATE TABLE subscriptions (
       id TEXT PRIMARY KEY,
       session TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
       filter TEXT NOT NULL);
     CREATE INDEX subscriptions_by_session ON subscriptions (session);
     CREATE TABLE parcels (id INTEGER PRIMARY KEY, messageId TEXT NOT NULL, needsAck INTEGER NOT NULL, xml TEXT NOT NULL);
     CREATE TABLE queue (
       sequence INTEGER PRIMARY KEY,
       session TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
       channel TEXT NOT NULL,
       parcel INTEGER NOT NULL,
       attempts INTEGER NOT NULL DEFAULT 0,
       due INTEGER NOT NULL DEFAULT 0);
     CREATE INDEX queue_by_session ON queue (session, channel);
     CREATE INDEX queue_by_parcel ON queue (parcel);
     CREATE TRIGGER last_copy AFTER DELETE ON queue WHEN NOT EXISTS (SELECT 1 FROM queue WHERE parcel = old.parcel)
       BEGIN DELETE FROM parcels WHERE id = old.parcel; END;`,
  ],
};
