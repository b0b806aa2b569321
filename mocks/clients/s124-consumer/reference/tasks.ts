/** Getting warnings (design 6.4) and following them (6.2, 6.3, 6.6 and 6.7). */
import { setTimeout as sleep } from 'node:timers/promises';
import { readDataset } from '../../../../formats/s124/dataset.js';
import { propertyOf, PropertyType, type Message, type Property } from '../../../../formats/s124/message.js';
import { SECOND } from '../../../../formats/time.js';
import type { ClientParts, Job } from '../../definition.js';
import type { Parts } from '../index.js';
import { Refusal } from './wire.js';

export interface Data {
  areaName?: string;
  identifier?: string;
  statusOnly?: boolean;
  keepAlive?: boolean;
  lastWarning?: number;
  pollSeconds?: number;
}

export interface TaskParts extends ClientParts {
  fetchWarnings(): Promise<number[]>;
  follow(): Promise<{ warnings: number[]; rejected: number[] }>;
  /** The task's criteria. Get and Subscribe have different keys for an identifier. */
  criteria(identifierKey: string): Property[];
  numbersIn(message: Message | undefined): number[];
  startSession(): Promise<unknown>;
  keepAlive(): Promise<unknown>;
  subscribe(): Promise<void>;
  /** The next message from downstream/, or no bytes when none is waiting. */
  poll(): Promise<Buffer>;
  /** Makes ready to poll again after a failure. */
  recover(error: unknown): Promise<void>;
  pause(): Promise<void>;
  wantsAcknowledgement(message: Message): boolean;
  acknowledge(message: Message): Promise<unknown>;
  leave(subscription: string | undefined): Promise<void>;
}

const MOST_FAILURES = 3;

export const stringProperty = (key: string, value: string | undefined): Property[] =>
  value === undefined ? [] : [{ type: PropertyType.String, key, value }];

/** The path names the warning or the subscription too, if there is one. */
const subscribePath = (id = ''): string => `subscribe/${id && `${encodeURIComponent(id)}/`}`;

export function tasks({ task, data, signal }: Job<Data>, live: Parts): TaskParts {
  return {
    perform: async () => (task === 'follow' ? live.follow() : { warnings: await live.fetchWarnings() }),

    async fetchWarnings() {
      const operation = data.statusOnly ? 'getDatasetStatus' : 'getS124Information';
      return live.numbersIn(await live.call('warning/', operation, live.criteria('S124DatasetIdentifier')));
    },

    async follow() {
      const [warnings, rejected]: [number[], number[]] = [[], []];
      let subscription: string | undefined;
      await live.subscribe();
      while (![...warnings, ...rejected].some((number) => number === data.lastWarning)) {
        const body = await live.poll();
        const message = live.read(body);
        if (!message) await live.pause();
        else if (!live.isAuthentic(body)) rejected.push(...live.numbersIn(message));
        else {
          if (message.operation === 'uploadSubscriptionCreatedNotification')
            subscription = propertyOf(message, 'SubscriptionIdentifier')?.value;
          // Store first: once it is acknowledged, the service will not send it again.
          warnings.push(...live.numbersIn(message));
          if (live.wantsAcknowledgement(message)) await live.acknowledge(message);
        }
      }
      await live.leave(subscription);
      return { warnings, rejected };
    },

    criteria: (key) => [...stringProperty(key, data.identifier), ...stringProperty('AreaName', data.areaName)],
    numbersIn: (message) => message?.datasets.map((dataset) => readDataset(dataset).id.number) ?? [],

    startSession() {
      live.cookies.clear(); // With cookies, the same request is a keepAlive.
      return live.request('GET', 'session/');
    },

    keepAlive: () => live.request('GET', 'session/'),

    async subscribe() {
      await live.startSession();
      await live.call(subscribePath(data.identifier), 'startSubscription', live.criteria('S124Identifier'));
      if (data.keepAlive) await live.keepAlive();
    },

    async poll() {
      for (let failures = 0; ; failures++) {
        try {
          return (await live.request('GET', 'downstream/')).body;
        } catch (error) {
          if (failures === MOST_FAILURES) throw error;
          await live.recover(error);
        }
      }
    },

    // The subscriptions go with a session that has timed out.
    recover: (error) => (error instanceof Refusal && error.status < 500 ? live.subscribe() : live.pause()),
    pause: () => sleep((data.pollSeconds ?? 1) * SECOND, undefined, { signal }),
    wantsAcknowledgement: (message) => /^(true|1)$/.test(propertyOf(message, 'AckRequest')?.value ?? ''),

    acknowledge: ({ id }) =>
      live.call('pack/', 'sendACK', [
        { type: PropertyType.Int, key: 'AcknowledgementType', value: '0' },
        ...stringProperty('Reference', id),
        ...stringProperty('Time', new Date().toISOString()),
      ]),

    async leave(id) {
      await live.call(subscribePath(id), 'removeSubscription', stringProperty('SubscriptionIdentifier', id));
      await live.request('DELETE', 'session/');
    },
  };
}
