import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request as plainRequest } from 'node:http';
import { request as secureRequest } from 'node:https';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { expect, vi } from 'vitest';
import { sampleAddressPoint } from '../../fixtures/nena/county.js';
import { zipParts } from '../../formats/containers/zip.js';
import { withGeoPackage } from '../../formats/geopackage/reader.js';
import { writeGeoPackage } from '../../formats/geopackage/writer.js';
import { readJson, readText, tempFile, tempFolder } from '../support/folders.js';
import { runningMock } from '../support/running-mock.js';
import { scriptedServer } from '../support/servers.js';

export const ADDRESSES = 'SiteStructureAddressPoint';
export const GPKG = { formatName: 'GeoPackage' };
export const PLAIN_SNAPSHOT = { ...GPKG, transferCoding: 'identity' };

const pem = ({ cert, key }) => (cert ? { cert: readText(cert), key: readText(key) } : {});

/** A client for the mock's entry in a configuration file. */
export function clientOf(target, tls = target.tls ?? {}) {
  const prefix = target.profile === 'openapi' ? 'v1/' : '';
  async function send(method: string, path: string, query = {}) {
    const url = `${target.url}/${path === 'Versions' ? '' : prefix}${path}?${new URLSearchParams(query)}`;
    const request = target.tls ? secureRequest : plainRequest;
    const options = { method, agent: false, ca: target.tls && readText(target.tls.ca), ...pem(tls) };
    const [reply] = await once(request(url, options).end(), 'response');
    const body = await buffer(reply);
    return { status: reply.statusCode, headers: reply.headers, body, json: () => JSON.parse(body.toString()) };
  }
  const get = (path: string, query?) => send('GET', path, query);
  return {
    send,
    get,
    ids: async (path: string, query?) => (await get(path, query)).json().transactions.map(({ id }) => id),
    subscribe: (notifyUrl: string, more = {}) =>
      send('POST', 'subscribers/subscribe', { subscriberName: 'ECRF', notifyUrl, ...more }),
  };
}

export async function nenaMock(options = {}) {
  const mock = await runningMock('nena', options);
  const target = readJson(mock.configFile).targets['nena-si'];
  const act = (action: string, features) =>
    mock.instance.act(action, { name: 'edit.gpkg', content: readFileSync(packageOf(features)) });
  return { mock, target, act, ...clientOf(target) };
}

export function address(number: number, properties = {}) {
  const { feature } = sampleAddressPoint();
  const NGUID = String(feature.properties.NGUID).replace(/:[^:]+(:[^:]+)$/, `:test-${number}$1`);
  return { ...feature, properties: { ...feature.properties, NGUID, ...properties } };
}

export function packageOf(features) {
  const path = join(tempFolder(), 'edit.gpkg');
  writeGeoPackage(path, [{ layer: sampleAddressPoint().layer, features }]);
  return path;
}

export const rowsIn = (body: Buffer) =>
  withGeoPackage(tempFile('reply.gpkg', body), (gpkg) =>
    gpkg.layers.flatMap((layer) =>
      Array.from(gpkg.features(layer), ({ properties, geometry }) => ({ ...properties, layer: layer.name, geometry })),
    ),
  );

export async function unzipped(body: Buffer) {
  const files: Record<string, Buffer> = {};
  for await (const part of zipParts(tempFile('reply.zip', body))) files[part.name] = await buffer(part.content());
  return files;
}

/** A subscriber's endpoint. `answer` gives the status, or nothing to stay silent. */
export async function endpointFor(target, answer: (attempt: number) => number | undefined = () => 200, headers = {}) {
  const deliveries = [];
  const tls = { ...pem(target.listen), ca: readText(target.listen.cert, '..', 'ca.pem'), requestCert: true };
  const server = await scriptedServer(async (incoming, response) => {
    const body = await text(incoming);
    const status = answer(deliveries.length);
    deliveries.push({ body, status, headers: incoming.headers, id: JSON.parse(body).transactionId });
    if (status) response.writeHead(status, headers).end();
  }, tls);
  const accepted = () => deliveries.filter(({ status }) => status === 200).map(({ id }) => id);
  return {
    ...server,
    deliveries,
    accepted,
    accepts: (...ids: string[]) => soon(() => expect(accepted()).toEqual(ids)),
  };
}

export const soon = (check: () => unknown) => vi.waitFor(check, { timeout: 20_000, interval: 10 });
