/** A page of transactions under `wrk -t1 -c16`: the mock, then each stub server, each warmed up first. */
import assert from 'node:assert/strict';
import { schemaPath } from '../schemas/index.js';
import { scaled, whole } from './figures.js';
import { ask } from './http.js';
import { Workspace } from './processes.js';
import type { Options, Row } from './row.js';
import { installStubServers, startPrism, startWireMock, type StubServer } from './stub-servers.js';
import { nenaWithAFullPage, PAGE_PATH, underLoad } from './transaction-page.js';

const SECONDS = 5;
/** Java's compiler takes much longer than Node's to reach full speed. */
const WARM_UP_SECONDS = { node: 3, java: 25 };

export async function measure({ scale }: Options): Promise<Row[]> {
  await installStubServers();
  return Workspace.during(async (workspace) => {
    async function rateOf(server: StubServer, expected: string, warmUp: number): Promise<number> {
      await underLoad(workspace, server.url, expected, scaled(warmUp, scale));
      const { perSecond } = await underLoad(workspace, server.url, expected, scaled(SECONDS, scale));
      await server.stop();
      assert.ok(perSecond > 0, `${server.url} gave no answer.`);
      return perSecond;
    }

    const { mock, page } = await nenaWithAFullPage(workspace);
    const ours = await rateOf(mock, page, WARM_UP_SECONDS.node);
    const prism = await startPrism(workspace, schemaPath('nena/si-prose.openapi.json'));
    const madeUpPage = await ask(`${prism.url}${PAGE_PATH}`);
    assert.match(madeUpPage, /"transactions":\[\{/);
    const ofPrism = await rateOf(prism, madeUpPage, WARM_UP_SECONDS.node);
    const ofWireMock = await rateOf(await startWireMock(workspace, PAGE_PATH, page), page, WARM_UP_SECONDS.java);

    const row = (peer: string, rate: number, times: number): Row => ({
      work: 'A page of 20 transactions under wrk -t1 -c16',
      ours: `${whole(ours)} requests/s (${(ours / rate).toFixed(1)} times)`,
      peer: `${peer}: ${whole(rate)} requests/s`,
      target: times === 1 ? 'at least as many' : `at least ${times} times`,
      met: ours >= times * rate,
    });
    return [row('Prism, one made-up item', ofPrism, 10), row('WireMock, the same body', ofWireMock, 1)];
  });
}
