/** The common shapes of faults and dialects. */
import { Readable } from 'node:stream';
import Database from 'libsql';
import type { Feature, Layer } from '../../../formats/geopackage/model.js';
import { defineVariants, type Variant } from '../../host/variant.js';
import { together as combined, type Alteration, type PartsOf } from '../../host/parts.js';
import { problem } from '../../host/responses.js';
import { Authentication } from '../core/authentication.js';
import type { Change, Table, Transaction } from '../core/model.js';
import { Outbound } from '../core/outbound.js';
import { Router } from '../core/router.js';
import { TransactionIds } from '../core/transaction-ids.js';
import { Access } from './reference/access.js';
import { Committing } from './reference/committing.js';
import { Exporting } from './reference/exporting.js';
import { History } from './reference/history.js';
import { mapFeatures, type Call, type Endpoint, type Parcel } from './reference/model.js';
import { Notifying } from './reference/notifying.js';
import { Offers } from './reference/offers.js';
import { Packaging } from './reference/packaging.js';
import { Parameters } from './reference/parameters.js';
import { SiRefusal, type Reason } from './reference/refusal.js';
import { Replies } from './reference/replies.js';
import { Routes } from './reference/routes.js';
import { Sending } from './reference/sending.js';
import { Subscribing } from './reference/subscribing.js';

const CLASSES = [
  Router,
  Authentication,
  Outbound,
  TransactionIds,
  Routes,
  Access,
  Replies,
  Parameters,
  Offers,
  History,
  Subscribing,
  Committing,
  Exporting,
  Packaging,
  Sending,
  Notifying,
] as const;

export type Parts = PartsOf<typeof CLASSES>;
export type Alter = Alteration<Parts>;
type Json = Record<string, unknown>;

export const { fault, dialect } = defineVariants('nena-si', CLASSES);
export const together = combined<Parts>;

export const prose = (variant: Variant): Variant => ({ ...variant, profiles: ['prose'] });
export const openapi = (variant: Variant): Variant => ({ ...variant, profiles: ['openapi'] });

/** For a defect whose checks differ between the profiles. */
export const inBoth = (variant: Variant): Variant[] => [
  prose(variant),
  openapi({ ...variant, id: `${variant.id}-in-openapi` }),
];

export const ADDRESSES = 'SiteStructureAddressPoint';

/** Does the work, and if it is refused for one of the reasons, the alternative. */
export function unlessRefused<T>(work: () => T, instead: () => T, ...reasons: Reason[]): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof SiRefusal && reasons.includes(error.reason)) return instead();
    throw error;
  }
}

export function refusesWith(status: number, ...reasons: Reason[]): Alter {
  return (reference) => ({
    refusal: (refusal) =>
      reasons.includes(refusal.reason) ? problem(status, refusal.message) : reference.refusal(refusal),
  });
}

/** Changes the query of every call before it is read. */
export function onQuery(edit: (query: URLSearchParams, call: Call, live: Parts) => void): Alter {
  return (reference, live) => ({
    answer(call) {
      const query = new URLSearchParams(call.query);
      edit(query, call, live);
      return reference.answer({ ...call, query });
    },
  });
}

export function onJson(endpoint: Endpoint | undefined, edit: (body: Json) => object): Alter {
  return (reference) => ({
    json: (body, call) =>
      reference.json((endpoint ?? call.endpoint) === call.endpoint ? edit(body as Json) : body, call),
  });
}

export function onTransaction(edit: (described: Json, transaction: Transaction) => Json): Alter {
  return (reference) => ({
    describe: (transaction) => ({
      ...reference.describe(transaction),
      ...edit(reference.describe(transaction), transaction),
    }),
  });
}

export function onFeatures(
  layerName: string | undefined,
  edit: (feature: Feature, layer: Layer, index: number) => Feature | undefined,
): Alter {
  const edited = (table: Table): Table =>
    (layerName ?? table.layer.name) === table.layer.name
      ? mapFeatures(table, (feature, index) => edit(feature, table.layer, index))
      : table;
  return (reference) => ({ published: (tables) => reference.published(tables.map(edited)) });
}

export function onChanges(edit: (change: Change, index: number) => Change | undefined): Alter {
  return (reference) => ({
    deltaOf: (transaction) => reference.deltaOf(transaction).map((table) => mapFeatures(table, edit)),
  });
}

/** Runs SQL on each finished package. `statements` gets the name of each of its layers. */
export function onPackage(statements: (layer: string) => string): Alter {
  return (reference) => ({
    async writePackage(path, tables, format, signal) {
      await reference.writePackage(path, tables, format, signal);
      const database = new Database(path);
      try {
        database.exec('PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF');
        for (const { layer } of tables) database.exec(statements(layer.name));
      } finally {
        database.close();
      }
    },
  });
}

/** The changes of several transactions in one set of tables, in their order. */
function merged(live: Parts, transactions: readonly Transaction[]): Table[] {
  const parts = transactions.flatMap((each) => live.deltaOf(each));
  const layers = new Map(parts.map(({ layer }) => [layer.name, layer]));
  function* changesIn(name: string): Iterable<Change> {
    for (const { layer, features } of parts) if (layer.name === name) yield* features;
  }
  return [...layers].map(([name, layer]) => live.marked({ layer, features: changesIn(name) }));
}

/** Several transactions in one package. */
export const onePackage: Alter = (reference, live) => ({
  packagesOf(transactions, format) {
    if (transactions.length < 2) return reference.packagesOf(transactions, format);
    const key = `merged-${transactions.map(({ number }) => number).join()}`;
    return live.bundle([
      { ...live.packaged(key, () => merged(live, transactions), format), name: `deltas.${format.extension}` },
    ]);
  },
});

export function textParcel(name: string, mediaType: string, text: string): Parcel {
  return { name, mediaType, content: Readable.from([Buffer.from(text)]) };
}
