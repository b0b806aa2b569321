import { onTestFinished } from 'vitest';
import { warningDataset } from '../../fixtures/s124/datasets.js';
import { readDataset } from '../../formats/s124/dataset.js';
import { messageElement, propertyOf, readMessage } from '../../formats/s124/message.js';
import type { Geometry, Warning } from '../../formats/s124/model.js';
import { parseXml, toXmlDocument, type XmlElement } from '../../formats/xml/index.js';
import { MockInstance, type InstanceOptions } from '../../mocks/host/instance.js';
import { CONSUMERS } from '../../mocks/s124/reference/consumers.js';
import { s124 } from '../../mocks/s124/index.js';

type Values = Record<string, string | XmlElement>;

export const ROOT = 'http://127.0.0.1:1';
export const idOf = (number: number) => ({ series: 'Trial', number, year: 2026, agency: 'Plumbline', country: 'DE' });

export function warningXml(number: number, changes: Partial<Warning> = {}) {
  const geometries: Geometry[] = [{ type: 'Point', coordinates: [-30, 10] }];
  const content = { texts: ['A trial.'], generalAreas: ['Trial area'], localities: [], references: [], geometries };
  const warning = { id: idOf(number), title: `Trial ${number}`, published: Date.now(), ...content, ...changes };
  return toXmlDocument(warningDataset('2.0', warning));
}

export const cancelling = (number: number): Partial<Warning> => ({
  geometries: [],
  generalAreas: ['Elsewhere'],
  references: [{ kind: 'cancellation', warnings: [idOf(number)] }],
});

const messageIn = async (reply: Response) => readMessage(parseXml(await reply.text()));

/** A consumer that keeps its own cookie. */
export function consumerOf(send: (request: Request) => Promise<Response>, { secret } = CONSUMERS.main, cookie = '') {
  async function call(path: string, { headers, ...init }: RequestInit = {}) {
    const own = { Authorization: `Bearer ${secret}`, ...(cookie && { Cookie: cookie }), ...headers };
    const reply = await send(new Request(`${ROOT}/${path}/`, { ...init, headers: own }));
    cookie = reply.headers.get('set-cookie')?.split(';')[0] ?? cookie;
    return reply;
  }
  function post(path: string, operation: string, values: Values = {}) {
    const properties = Object.entries(values).map(([key, value]) =>
      typeof value === 'string' ? { type: 1, key, value } : { type: 4, key, value: '', markup: value },
    );
    const body = toXmlDocument(messageElement({ id: 'request-1', operation, properties, issued: Date.now() }));
    return call(path, { method: 'POST', body });
  }
  const get = (values?: Values) => post('warning', 'getS124Information', values);
  const acknowledge = (Reference = '') =>
    post('pack', 'sendACK', { AcknowledgementType: '0', Reference, Time: '2026-01-01T00:00:00Z' });
  async function poll(init?: RequestInit) {
    const reply = await call('downstream', init);
    return reply.status === 204 ? undefined : messageIn(reply);
  }
  return {
    call,
    post,
    get,
    poll,
    acknowledge,
    cookie: () => cookie,
    titles: async (values?: Values) =>
      (await messageIn(await get(values))).datasets.map((each) => readDataset(each).title),
    list: async (values?: Values) =>
      (await messageIn(await post('list', 'getAccessibleInformation', values))).descriptions!,
    subscriptions: async () =>
      propertyOf(await messageIn(await post('subscribe', 'getSubscriptionList')), 'ids')!.value,
    /** Starts a session if need be, subscribes, and takes the notification. */
    async subscribe(values?: Values) {
      await call('session');
      await post('subscribe', 'startSubscription', values);
      return propertyOf((await poll())!, 'SubscriptionIdentifier')!.value;
    },
    /** The title of each waiting dataset, or the name of the notification. */
    async drain() {
      const seen = [];
      for (let message = await poll(); message; message = await poll()) {
        seen.push(message.datasets[0] ? readDataset(message.datasets[0]).title : message.operation);
        await acknowledge(message.id);
      }
      return seen;
    },
  };
}

export async function openS124(options: InstanceOptions = {}) {
  const instance = await MockInstance.open(s124, { http: true, ...options });
  let closed: Promise<void> | undefined;
  const close = () => (closed ??= instance.close());
  onTestFinished(close);
  const consumer = (account = CONSUMERS.main, cookie = '') =>
    consumerOf((request) => instance.fetch(request), account, cookie);
  const publish = (number: number, changes?: Partial<Warning>) =>
    instance.act('publish', { name: 'trial.gml', content: Buffer.from(warningXml(number, changes)) });
  return { instance, close, consumer, publish, ship: consumer(), clock: instance.context.clock };
}
