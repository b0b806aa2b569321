/** Durable publishing against xmllint, both with the official schema; then searching a store and one ten times as full. */
import assert from 'node:assert/strict';
import { cpSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { positionRecord, recordset } from '../fixtures/mise/records.js';
import { toXmlDocument, type XmlElement } from '../formats/xml/index.js';
import { Store } from '../mocks/host/store.js';
import { FORMAT } from '../mocks/mise/core/tables.js';
import { duration, median, scaled, timed, whole } from './figures.js';
import { ask } from './http.js';
import { startMock, type MockProcess } from './mock-process.js';
import { run, Workspace } from './processes.js';
import type { Options, Row } from './row.js';

const BATCH = 250;
const BATCHES = 40;
const GROWTH = 10;
const SEARCHES = 400;
/** The vessels lie on a grid far from the samples, with this many in each column. */
const COLUMN = 50;
const IN_A_BOX = 10;
const SPACING = 0.1;

const nameOf = (index: number): string => `Bench Trader ${index}`;
const placeOf = (index: number): { lat: number; lng: number } => ({
  lat: Number((-50 + (index % COLUMN) * SPACING).toFixed(4)),
  lng: Number((60 + Math.floor(index / COLUMN) * SPACING).toFixed(4)),
});

function record(index: number): XmlElement {
  return positionRecord({
    id: `bench-${index}`,
    vessel: { VesselName: nameOf(index), VesselMMSIText: String(366_000_000 + index), VesselNationalFlag: 'USA' },
    positions: [{ id: `fix-${index}`, ...placeOf(index), time: new Date().toISOString(), knots: 12, course: 90 }],
  });
}

/** Each gives the query for a vessel, and the vessels that it must find. */
const QUERIES: Record<string, (index: number) => [query: string, found: number[]]> = {
  name: (index) => [`VesselName=${encodeURIComponent(nameOf(index))}`, [index]],
  box(index) {
    const first = index - (index % IN_A_BOX);
    const [south, north, margin] = [placeOf(first), placeOf(first + IN_A_BOX - 1), SPACING / GROWTH / 2];
    return [
      `llat=${south.lat - margin}&ulat=${north.lat + margin}&ulng=${south.lng - margin}&llng=${south.lng + margin}`,
      Array.from({ length: IN_A_BOX }, (_, offset) => first + offset),
    ];
  },
};

async function publishing(workspace: Workspace, data: string, count: number, schemas: string): Promise<Row> {
  const files = workspace.folder();
  const batches = Array.from({ length: count / BATCH }, (_, batch) => {
    const records = Array.from({ length: BATCH }, (_, offset) => record(batch * BATCH + offset));
    records.forEach((each, offset) => writeFileSync(join(files, `${batch * BATCH + offset}.xml`), toXmlDocument(each)));
    return toXmlDocument(recordset(records));
  });
  const mock = await startMock(workspace, 'mise', '--http', '--data', data, '--schemas', schemas);
  const headers = { ...mock.credentials.headers, 'content-type': 'application/xml' };
  const ours = await timed(async () => {
    for (const body of batches) await ask(`${mock.url}/publish/pos`, { method: 'PUT', headers, body }, 201);
  });
  await mock.stop();
  const names = Array.from({ length: count }, (_, index) => `${index}.xml`);
  const schema = join(schemas, 'exchange/3.2/position-exchange.xsd');
  const peer = await timed(() => run('xmllint', ['--noout', '--nonet', '--schema', schema, ...names], files));
  return {
    work: `MISE publish of ${whole(count)} records in batches of ${BATCH}, durable`,
    ours: `${duration(ours.ms)} (${(ours.ms / peer.ms).toFixed(1)} times)`,
    peer: `xmllint --schema: ${duration(peer.ms)}`,
    target: 'at most 3 times',
    met: ours.ms <= 3 * peer.ms,
  };
}

/** Copies the records inside the store, under other names and between the grid's columns, where no query finds them. */
function multiply(data: string): void {
  const store = new Store(FORMAT, join(data, 'mise.sqlite'));
  const last = store.get<{ row: number }>('SELECT max(row) AS row FROM records')?.row ?? 0;
  const statements = [
    `INSERT INTO records SELECT row + ?1 * ${last}, type, entityId, recordId || '/' || ?1, title, access, updated,
       expires, opening, closing FROM records WHERE row <= ${last}`,
    `INSERT INTO terms SELECT record + ?1 * ${last}, name, iif(name = 'VesselName', value || '/' || ?1, value)
       FROM terms WHERE record <= ${last}`,
    `INSERT INTO positions SELECT NULL, record + ?1 * ${last}, time, lat, lng + ?1 * ${SPACING / GROWTH}, xml
       FROM positions WHERE record <= ${last}`,
  ];
  store.transaction(() => {
    for (let copy = 1; copy < GROWTH; copy++) for (const sql of statements) store.run(sql, copy);
  });
  assert.equal(store.get<{ count: number }>('SELECT count(*) AS count FROM records')?.count, last * GROWTH);
  store.close();
}

async function latencyOf({ url, credentials }: MockProcess, query: string, expected: number[]): Promise<number> {
  const { ms, result: feed } = await timed(() => ask(`${url}/search/pos?${query}`, credentials));
  const found = feed.split('<entry').slice(1);
  assert.deepEqual(found.map((entry) => /Bench Trader \d+/.exec(entry)?.[0]).sort(), expected.map(nameOf).sort());
  return ms;
}

async function searching(workspace: Workspace, data: string, count: number, searches: number): Promise<Row[]> {
  const fuller = workspace.folder();
  cpSync(data, fuller, { recursive: true });
  multiply(fuller);
  const small = await startMock(workspace, 'mise', '--http', '--data', data);
  const large = await startMock(workspace, 'mise', '--http', '--data', fuller);
  const rows: Row[] = [];
  for (const [kind, queryFor] of Object.entries(QUERIES)) {
    const [inSmall, inLarge]: [number[], number[]] = [[], []];
    for (let turn = 0; turn < searches; turn++) {
      const query = queryFor(Math.floor((turn * count) / searches));
      inSmall.push(await latencyOf(small, ...query));
      inLarge.push(await latencyOf(large, ...query));
    }
    rows.push({
      work: `MISE search by ${kind}, median latency`,
      ours: `${whole(count * GROWTH)} records: ${duration(median(inLarge))}`,
      peer: `${whole(count)} records: ${duration(median(inSmall))}`,
      target: 'at most twice',
      met: median(inLarge) <= 2 * median(inSmall),
    });
  }
  return rows;
}

export function measure({ scale, corpus }: Options): Promise<Row[]> {
  const count = scaled(BATCHES, scale) * BATCH;
  return Workspace.during(async (workspace) => {
    const data = workspace.folder();
    const published = await publishing(workspace, data, count, resolve(corpus, 'mise/xsd'));
    return [published, ...(await searching(workspace, data, count, scaled(SEARCHES, scale, 20)))];
  });
}
