/** For each mock, a numbered write of several pieces, and a way to count those pieces from outside. */
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as pause } from 'node:timers/promises';
import { positionRecord, recordset } from '../../fixtures/mise/records.js';
import { sampleAddressPoint } from '../../fixtures/nena/county.js';
import { warningDataset } from '../../fixtures/s124/datasets.js';
import { decodeGeometry } from '../../formats/geopackage/geometry.js';
import { withGeoPackage } from '../../formats/geopackage/reader.js';
import { readDataset } from '../../formats/s124/dataset.js';
import { messageElement, PropertyType, readMessage, type Message } from '../../formats/s124/message.js';
import { isoDateTime, SECOND } from '../../formats/time.js';
import { parseXml, toXml } from '../../formats/xml/index.js';
import type { ChildMock } from './child.js';

export interface Workload {
  /** How many pieces a whole write leaves. */
  pieces: number;
  /** Resolves once the mock has acknowledged the write. */
  write(mock: ChildMock, number: number): Promise<unknown>;
  /** Looks at a restarted mock, and returns a counter of each write's pieces. */
  survey(mock: ChildMock, problems: string[]): Promise<(number: number) => number | Promise<number>>;
  close?(): void;
}

const BATCH = Array.from({ length: 20 }, (_, index) => index);
const WEBHOOK_PATIENCE = 30 * SECOND;
const label = (number: number): string => `write-${number}`;

function mise(): Workload {
  return {
    pieces: BATCH.length,
    write(mock, number) {
      const positions = [{ id: 'p', lat: 10, lng: 20 }];
      const vessel = { VesselName: label(number) };
      const records = BATCH.map((index) => positionRecord({ id: `${number}-${index}`, vessel, positions }));
      return mock.ask('publish/pos', { method: 'PUT', body: toXml(recordset(records)) });
    },
    survey: (mock) =>
      Promise.resolve(async (number) => {
        const feed = await mock.ask(`search/pos?VesselName=${label(number)}`);
        return parseXml(await feed.text()).all('*:entry').length;
      }),
  };
}

/** The two pieces of a warning are its entry in the list and its copy in the subscriber's queue. */
async function s124(first: ChildMock): Promise<Workload> {
  const headers = { Cookie: (await first.ask('session/')).headers.get('set-cookie')?.split(';')[0] ?? '' };
  const messageIn = async (reply: Response): Promise<Message> => readMessage(parseXml(await reply.text()));
  const post = (mock: ChildMock, path: string, operation: string, values = {}): Promise<Response> => {
    const type = PropertyType.String;
    const properties = Object.entries<string>(values).map(([key, value]) => ({ type, key, value }));
    const body = toXml(messageElement({ id: 'trial', operation, properties, issued: Date.now() }));
    return mock.ask(path, { method: 'POST', headers, body });
  };
  await post(first, 'subscribe/', 'startSubscription');
  const delivered = new Set<string | undefined>();
  return {
    pieces: 2,
    write(mock, number) {
      const id = { series: 'Trial', number, year: 2026, agency: 'Plumbline', country: 'DE' };
      const content = { texts: ['A trial.'], generalAreas: ['Trial area'], localities: [], references: [] };
      const warning = { id, title: label(number), published: Date.now(), ...content };
      const dataset = warningDataset('2.0', { ...warning, geometries: [{ type: 'Point', coordinates: [-30, 10] }] });
      return mock.publish(toXml(dataset));
    },
    async survey(mock) {
      const poll = (): Promise<Response> => mock.ask('downstream/', { headers });
      for (let reply = await poll(); reply.status === 200; reply = await poll()) {
        const { id: Reference, datasets } = await messageIn(reply);
        for (const dataset of datasets) delivered.add(readDataset(dataset).title);
        await post(mock, 'pack/', 'sendACK', { AcknowledgementType: '0', Reference, Time: isoDateTime(Date.now()) });
      }
      const { descriptions = [] } = await messageIn(await post(mock, 'list/', 'getAccessibleInformation'));
      const listed = new Set(descriptions.map(({ description }) => description));
      return (number) => Number(listed.has(label(number))) + Number(delivered.has(label(number)));
    },
  };
}

/** The subscriber refuses every notification until the mock has been restarted, so each one has to outlive a kill. */
async function nena(first: ChildMock, scratch: string): Promise<Workload> {
  const notified = new Set<string>();
  let accepting = false;
  const { cert = '', key = '' } = first.target.listen ?? {};
  const endpoint = createServer({ cert: readFileSync(cert), key: readFileSync(key) }, (request, response) => {
    const answer = (body: unknown): void => {
      if (accepting) notified.add((body as { transactionId: string }).transactionId);
      response.writeHead(accepting ? 200 : 503).end();
    };
    json(request).then(answer, () => response.destroy());
  }).unref();
  await once(endpoint.listen(0, '127.0.0.1'), 'listening');
  const notifyUrl = `https://127.0.0.1:${(endpoint.address() as AddressInfo).port}/`;
  const query = new URLSearchParams({ subscriberName: 'trial', notifyUrl });
  await first.ask(`subscribers/subscribe?${query.toString()}`, { method: 'POST' });

  const transactions = async (mock: ChildMock): Promise<number> =>
    ((await (await mock.ask('transactions?limit=0')).json()) as { totalCount: number }).totalCount;
  const samples = await transactions(first);
  const { layer, feature } = sampleAddressPoint();
  return {
    pieces: BATCH.length,
    write(mock, number) {
      accepting = false;
      const features = BATCH.map((index) => {
        const NGUID = String(feature.properties.NGUID).replace(/:[^:]+(:[^:]+)$/, `:${label(number)}-${index}$1`);
        const geometry = feature.geometry && decodeGeometry(feature.geometry);
        return { type: 'Feature', properties: { ...feature.properties, NGUID }, geometry };
      });
      return mock.publish(JSON.stringify({ type: 'FeatureCollection', name: layer.name, features }));
    },
    async survey(mock, problems) {
      accepting = true;
      const logged = (await transactions(mock)) - samples;
      for (const end = Date.now() + WEBHOOK_PATIENCE; notified.size < logged && Date.now() < end;) await pause(10);
      if (notified.size !== logged) problems.push(`${notified.size} of ${logged} transactions were notified.`);

      const file = join(scratch, 'snapshot.gpkg');
      const snapshot = await mock.ask('snapshot?formatName=GeoPackage&transferCoding=identity');
      writeFileSync(file, Buffer.from(await snapshot.arrayBuffer()));
      const counts = new Map<string, number>();
      withGeoPackage(file, (gpkg) => {
        for (const each of gpkg.layers.filter(({ name }) => name === layer.name)) {
          for (const { properties } of gpkg.features(each)) {
            const [write] = /write-\d+/.exec(String(properties.NGUID)) ?? [];
            if (write) counts.set(write, (counts.get(write) ?? 0) + 1);
          }
        }
      });
      if (counts.size !== logged) problems.push(`The log has ${logged} writes, and the snapshot ${counts.size}.`);
      return (number) => counts.get(label(number)) ?? 0;
    },
    close: () => endpoint.close().closeAllConnections(),
  };
}

export const WORKLOADS = { mise, s124, nena };
