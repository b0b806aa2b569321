import { afterEach } from 'vitest';
import { positionRecord, recordset, type RecordContent } from '../../fixtures/mise/records.js';
import { ATOM, MISE } from '../../formats/mise/namespaces.js';
import { parseXml, toXml } from '../../formats/xml/index.js';
import { MockInstance, type InstanceOptions } from '../../mocks/host/instance.js';
import { ACCOUNTS, basicAuthorization, type Account } from '../../mocks/mise/core/accounts.js';
import { mise } from '../../mocks/mise/index.js';

const ROOT = 'https://mise.example/services';
export const NS = { ...MISE, atom: ATOM };
export const keyOf = (id: string) =>
  `entityid=${encodeURIComponent(ACCOUNTS.main.entityId)}&recordid=${encodeURIComponent(id)}`;
export const batchOf = (...records: RecordContent[]) => toXml(recordset(records.map(positionRecord)));

const opened: MockInstance[] = [];
afterEach(() => Promise.all(opened.splice(0).map((instance) => instance.close())));

/** A MISE mock with no sockets, which is closed when the test ends. */
export async function openMise(options: InstanceOptions = {}) {
  const instance = await MockInstance.open(mise, { http: true, basePath: '/services', ...options });
  opened.push(instance);
  const as = (account?: Account, more: Record<string, string> = {}) => {
    const headers = { ...(account && { Authorization: basicAuthorization(account) }), ...more };
    const send = (method: string, path: string, body?: string) =>
      instance.fetch(new Request(new URL(path, `${ROOT}/`), { method, headers, body }));
    const get = (path: string) => send('GET', path);
    const xml = async (path: string) => parseXml(await (await get(path)).text());
    const ids = async (path: string) =>
      (await xml(path))
        .all('atom:entry/atom:id', NS)
        .map(({ text }) => text)
        .sort();
    return {
      send,
      get,
      xml,
      ids,
      publish: (...records: RecordContent[]) => send('PUT', 'publish/pos/', batchOf(...records)),
    };
  };
  return { instance, as, ...as(ACCOUNTS.main) };
}
