/** From starting a process to its first answer. Each mock starts with no data folder, so it also loads its samples. */
import assert from 'node:assert/strict';
import { duration, median, scaled, timed } from './figures.js';
import { ask, type Call } from './http.js';
import { startMock } from './mock-process.js';
import { Workspace, type Server } from './processes.js';
import type { Options, Row } from './row.js';
import { installStubServers, startWireMock } from './stub-servers.js';

interface FirstRequest {
  path: string;
  answer: RegExp;
}

const ROUNDS = 3;
const STUB = { path: '/stub', answer: /^\{\}$/ };
const FIRST_REQUESTS: Record<string, FirstRequest> = {
  mise: { path: '/publish/version', answer: /<MISEInterface>/ },
  s124: { path: '/description/', answer: /S-124/ },
  nena: { path: '/transactions', answer: /"transactions":\[\{/ },
};

type Start = () => Promise<Server & { url: string; credentials?: Call }>;

async function timeToAnswer(start: Start, { path, answer }: FirstRequest, rounds: number): Promise<number> {
  const times: number[] = [];
  while (times.length < rounds) {
    const { ms, result: server } = await timed(async () => {
      const started = await start();
      assert.match(await ask(`${started.url}${path}`, { ...started.credentials, agent: false }), answer);
      return started;
    });
    await server.stop();
    times.push(ms);
  }
  return median(times);
}

export async function measure({ scale }: Options): Promise<Row[]> {
  await installStubServers();
  const rounds = scaled(ROUNDS, scale);
  return Workspace.during(async (workspace) => {
    const peer = await timeToAnswer(() => startWireMock(workspace, STUB.path, '{}'), STUB, rounds);
    const rows: Row[] = [];
    for (const [name, first] of Object.entries(FIRST_REQUESTS)) {
      const plain = await timeToAnswer(() => startMock(workspace, name, '--http'), first, rounds);
      const secure = await timeToAnswer(() => startMock(workspace, name), first, rounds);
      rows.push({
        work: `Start of mock ${name} --http to its first answer`,
        ours: `${duration(plain)} (with TLS and new certificates, ${duration(secure)})`,
        peer: `WireMock, plain HTTP: ${duration(peer)}`,
        target: 'at most a third',
        met: plain <= peer / 3,
      });
    }
    return rows;
  });
}
