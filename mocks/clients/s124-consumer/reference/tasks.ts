/** Getting warnings (design 6.4) and following them (6.2, 6.3, 6.6 and 6.7). */
import { setTimeout as sleep } from 'node:timers/promises';
import { readDataset } from '../../../../formats/s124/dataset.js';
import { propertyOf, PropertyType, type Message, type Property } from '../../../../formats/s124/message.js';
import { SECOND } from '../../../../formats/time.js';
import type { Job } from '../../definition.js';
import { Refusal, type Wire } from './wire.js';

export interface Data {
  areaName?: string;
  identifier?: string;
  statusOnly?: boolean;
  keepAlive?: boolean;
  lastWarning?: number;
  pollSeconds?: number;
}

const MOST_FAILURES = 3;

export const stringProperty = (key: string, value: string | undefined): Property[] =>
  value === undefined ? [] : [{ type: PropertyType.String, key, value }];

/** The path names the warning or the subscription too, if there is one. */
const subscribePath = (id = ''): string => `subscribe/${id && `${encodeURIComponent(id)}/`}`;

export class Tasks {
  constructor(
    private readonly job: Job<Data>,
    private readonly wire: Wire,
  ) {}

  async perform(): Promise<object> {
    return this.job.task === 'follow' ? this.follow() : { warnings: await this.fetchWarnings() };
  }

  async fetchWarnings(): Promise<number[]> {
    const operation = this.job.data.statusOnly ? 'getDatasetStatus' : 'getS124Information';
    return this.numbersIn(await this.wire.call('warning/', operation, this.criteria('S124DatasetIdentifier')));
  }

  async follow(): Promise<{ warnings: number[]; rejected: number[] }> {
    const [warnings, rejected]: [number[], number[]] = [[], []];
    let subscription: string | undefined;
    await this.subscribe();
    while (![...warnings, ...rejected].some((number) => number === this.job.data.lastWarning)) {
      const body = await this.poll();
      const message = this.wire.read(body);
      if (!message) await this.pause();
      else if (!this.wire.isAuthentic(body)) rejected.push(...this.numbersIn(message));
      else {
        if (message.operation === 'uploadSubscriptionCreatedNotification')
          subscription = propertyOf(message, 'SubscriptionIdentifier')?.value;
        // Store first: once it is acknowledged, the service will not send it again.
        warnings.push(...this.numbersIn(message));
        if (this.wantsAcknowledgement(message)) await this.acknowledge(message);
      }
    }
    await this.leave(subscription);
    return { warnings, rejected };
  }

  /** The task's criteria. Get and Subscribe have different keys for an identifier. */
  criteria(key: string): Property[] {
    return [...stringProperty(key, this.job.data.identifier), ...stringProperty('AreaName', this.job.data.areaName)];
  }

  numbersIn(message: Message | undefined): number[] {
    return message?.datasets.map((dataset) => readDataset(dataset).id.number) ?? [];
  }

  startSession(): Promise<unknown> {
    this.wire.cookies().clear(); // With cookies, the same request is a keepAlive.
    return this.wire.request('GET', 'session/');
  }

  keepAlive(): Promise<unknown> {
    return this.wire.request('GET', 'session/');
  }

  async subscribe(): Promise<void> {
    await this.startSession();
    await this.wire.call(subscribePath(this.job.data.identifier), 'startSubscription', this.criteria('S124Identifier'));
    if (this.job.data.keepAlive) await this.keepAlive();
  }

  /** The next message from downstream/, or no bytes when none is waiting. */
  async poll(): Promise<Buffer> {
    for (let failures = 0; ; failures++) {
      try {
        return (await this.wire.request('GET', 'downstream/')).body;
      } catch (error) {
        if (failures === MOST_FAILURES) throw error;
        await this.recover(error);
      }
    }
  }

  /** Makes ready to poll again after a failure. */
  recover(error: unknown): Promise<void> {
    // The subscriptions go with a session that has timed out.
    return error instanceof Refusal && error.status < 500 ? this.subscribe() : this.pause();
  }

  pause(): Promise<void> {
    return sleep((this.job.data.pollSeconds ?? 1) * SECOND, undefined, { signal: this.job.signal });
  }

  wantsAcknowledgement(message: Message): boolean {
    return /^(true|1)$/.test(propertyOf(message, 'AckRequest')?.value ?? '');
  }

  acknowledge({ id }: Message): Promise<unknown> {
    return this.wire.call('pack/', 'sendACK', [
      { type: PropertyType.Int, key: 'AcknowledgementType', value: '0' },
      ...stringProperty('Reference', id),
      ...stringProperty('Time', new Date().toISOString()),
    ]);
  }

  async leave(id: string | undefined): Promise<void> {
    await this.wire.call(subscribePath(id), 'removeSubscription', stringProperty('SubscriptionIdentifier', id));
    await this.wire.request('DELETE', 'session/');
  }
}
