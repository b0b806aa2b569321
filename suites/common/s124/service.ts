import { generateKeyPairSync, randomUUID, type KeyObject } from 'node:crypto';
import { DatasetError, readDataset } from '../../../formats/s124/dataset.js';
import {
  MESSAGE_ROOT,
  messageElement,
  readMessage,
  type DatasetDescription,
  type Message,
  type Property,
} from '../../../formats/s124/message.js';
import type { Dataset } from '../../../formats/s124/model.js';
import { signMessage } from '../../../formats/s124/signature.js';
import { toXmlDocument } from '../../../formats/xml/index.js';
import { expect, setUp, statusMatches, type Client, type Context, type Reply } from '../../harness/index.js';
import { datasetIdentifier } from './properties.js';

/** A message as it came. */
export interface Received extends Message {
  reply: Reply;
}

let signingKey: KeyObject | undefined;

export function messageOf(reply: Reply): Received {
  const root = reply.xml();
  expect(root.localName, 'the root element').toEqual(MESSAGE_ROOT);
  return { ...readMessage(root), reply };
}

/** The datasets that can be read. One that cannot is for the check of validity to report. */
export function datasetsIn({ datasets }: Message): Dataset[] {
  return datasets.flatMap((element) => {
    try {
      return [readDataset(element)];
    } catch (error) {
      if (error instanceof DatasetError) return [];
      throw error;
    }
  });
}

/** The operations that answer at once, for one caller. */
export class Service {
  readonly http: Client;
  /** The id of each message that this caller has sent. */
  readonly sent: string[] = [];
  private readonly context: Context;

  constructor(context: Context, http: Client) {
    this.context = context;
    this.http = http;
  }

  /** A request body. The examples sign requests too, so ours are signed, with a key of no standing. */
  message(operation: string, properties: Property[] = []): string {
    const id = randomUUID();
    this.sent.push(id);
    const content = {
      id,
      operation,
      properties,
      issued: this.context.now(),
      signatureValue: '0',
      signatureReference: 'ecdsa',
    };
    signingKey ??= generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey;
    return signMessage(toXmlDocument(messageElement(content)), signingKey, { covers: 'message', hash: 'sha256' });
  }

  /** Only `subscribe/` and `pack/` change anything. */
  post(path: string, body: string): Promise<Reply> {
    const writes = /^(subscribe|pack)\//.test(path);
    return this.http.send({ method: 'POST', url: path, headers: { 'Content-Type': 'text/xml' }, body, writes });
  }

  call(path: string, operation: string, properties?: Property[]): Promise<Reply> {
    return this.post(path, this.message(operation, properties));
  }

  get(...filters: Property[]): Promise<Reply> {
    return this.call('warning/', 'getS124Information', filters);
  }

  list(...filters: Property[]): Promise<Reply> {
    return this.call('list/', 'getAccessibleInformation', filters);
  }

  status(id: string): Promise<Reply> {
    return this.call('warning/', 'getDatasetStatus', [datasetIdentifier(id)]);
  }

  capabilities(): Promise<Reply> {
    return this.call('capabilities/', 'getCapabilities');
  }

  /** The datasets that a get finds. No status is named for finding none, so 204 and 404 also say that. */
  async datasets(...filters: Property[]): Promise<Dataset[]> {
    const message = await contentOf(await this.get(...filters));
    return message ? datasetsIn(message) : [];
  }

  async entries(...filters: Property[]): Promise<DatasetDescription[]> {
    return (await contentOf(await this.list(...filters)))?.descriptions ?? [];
  }
}

/** A body that cannot be read is one defect, so it blocks the checks that only pass through it. */
export async function contentOf(reply: Reply): Promise<Received | undefined> {
  if (statusMatches(reply.status, 204, 404)) return undefined;
  expect(reply).toHaveStatus('2xx');
  return setUp('read the reply', () => messageOf(reply));
}

/** The message of a request that has to succeed before the check can judge. */
export function answerTo(request: Reply | Promise<Reply>): Promise<Received> {
  return setUp('get a message', async () => {
    const reply = await request;
    expect(reply).toHaveStatus('2xx');
    return messageOf(reply);
  });
}
