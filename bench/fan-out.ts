/** One warning to many consumers, each with its own session, subscription, connection and open poll. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { Agent } from 'node:http';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { warningDataset } from '../fixtures/s124/datasets.js';
import { sampleWarnings } from '../fixtures/s124/samples.js';
import { messageElement } from '../formats/s124/message.js';
import { toXmlDocument } from '../formats/xml/index.js';
import { duration, median, percentile, scaled, whole } from './figures.js';
import { ask, bodyOf, send, type Call } from './http.js';
import { startMock, type MockProcess } from './mock-process.js';
import { Workspace } from './processes.js';
import type { Options, Row } from './row.js';

const CONSUMERS = 5000;
const JOINING_AT_ONCE = 16;
const WAIT_SECONDS = 120;
const MARKER = 'Fan-out benchmark buoy unlit.';

function writeWarning(file: string): void {
  const sample = sampleWarnings(Date.now()).find((each) => each.geometries.length > 0 && each.references.length === 0);
  assert.ok(sample);
  const id = { ...sample.id, number: 9001, mrn: 'urn:mrn:example:nw:bench:9001' };
  const warning = { ...sample, id, texts: [MARKER], cancellation: undefined };
  writeFileSync(file, toXmlDocument(warningDataset('2.0', warning)));
}

/** Subscribes to everything in a new session, and returns what its polls must carry. */
async function subscribe({ url, credentials }: MockProcess): Promise<Call> {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  const session = await send(`${url}/session/`, { ...credentials, agent });
  await bodyOf(session);
  const cookie = session.headers['set-cookie']?.[0]?.split(';')[0];
  const headers = { ...credentials.headers, cookie, 'content-type': 'text/xml', prefer: `wait=${WAIT_SECONDS}` };
  const body = toXmlDocument(messageElement({ id: '1', operation: 'startSubscription', issued: Date.now() }));
  await ask(`${url}/subscribe/`, { agent, headers, method: 'POST', body });
  assert.match(await ask(`${url}/downstream/`, { agent, headers }), /uploadSubscriptionCreatedNotification/);
  return { agent, headers };
}

/** When the warning arrived. A poll that runs out before it is published is renewed; any other ending is a loss. */
async function arrival(url: string, call: Call, isPublished: () => boolean): Promise<number | undefined> {
  try {
    const response = await send(`${url}/downstream/`, call);
    if (response.statusCode === 204 && !isPublished()) {
      response.resume();
      return await arrival(url, call, isPublished);
    }
    const body = await bodyOf(response);
    return body.includes('uploadData') && body.includes(MARKER) ? performance.now() : undefined;
  } catch {
    return undefined;
  }
}

export function measure({ scale }: Options): Promise<Row[]> {
  const count = scaled(CONSUMERS, scale);
  return Workspace.during(async (workspace) => {
    const file = join(workspace.folder(), 'warning.gml');
    writeWarning(file);
    const mock = await startMock(workspace, 's124', '--http', '--data', workspace.folder());
    let published = false;
    const consumers = await pLimit(JOINING_AT_ONCE).map(Array.from({ length: count }), async () => ({
      poll: arrival(mock.url, await subscribe(mock), () => published),
    }));
    // The mock reads requests in the order of their arrival, so after this one every poll is being held.
    await ask(`${mock.url}/description/`, { ...mock.credentials, agent: false });

    const start = performance.now();
    await mock.act('publish', file);
    published = true;
    const arrivals = await Promise.all(consumers.map(({ poll }) => poll));
    const delays = arrivals.flatMap((at) => (at === undefined ? [] : [at - start]));
    const lost = count - delays.length;
    return [
      {
        work: `One S-124 warning to ${whole(count)} long-polling consumers, durable`,
        ours: `${lost} lost; median ${duration(median(delays))}, 99th percentile ${duration(percentile(delays, 99))}`,
        peer: 'none',
        target: 'none lost',
        met: lost === 0,
      },
    ];
  });
}
