import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../schemas/index.js';

interface Target {
  url: string;
  headers?: Record<string, string>;
  listen?: { cert: string; key: string };
}

export interface ChildMock {
  target: Target;
  /** Asks the service as its main account, and returns the answer if it is a 2xx. */
  ask(path: string, init?: { method?: string; body?: string; headers?: Record<string, string> }): Promise<Response>;
  /** Publishes a file through the control API. */
  publish(body: string): Promise<void>;
  kill(): Promise<void>;
}

/** The mock answered, but not with a 2xx. */
export class Refused extends Error {}

async function accepted(answer: Promise<Response>): Promise<Response> {
  const response = await answer;
  if (!response.ok) throw new Refused(`${response.status} ${await response.text()}`);
  return response;
}

/** `plumbline mock NAME --http --data DATA`, once it listens. `launcher` is the command that runs a script. */
export async function startChild(name: string, data: string, launcher = [process.execPath]): Promise<ChildMock> {
  const [command = '', ...words] = launcher;
  const args = [...words, join(packageRoot, 'dist/cli/main.js'), 'mock', name, '--http', '--data', data];
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  const ended = once(child, 'close');
  let complaint = '';
  child.stderr.on('data', (chunk: Buffer) => (complaint += chunk.toString()));
  const listens = await Promise.race([once(child.stdout, 'data').then(() => true), ended.then(() => false)]);
  if (!listens) throw new Error(`The ${name} mock did not start: ${complaint}`);

  const read = (file: string): unknown => JSON.parse(readFileSync(join(data, file), 'utf8'));
  const [target] = Object.values((read('target.json') as { targets: object }).targets) as [Target];
  const control = read('control.json') as { url: string; token: string };
  return {
    target,
    ask: (path, init) =>
      accepted(fetch(`${target.url}/${path}`, { ...init, headers: { ...target.headers, ...init?.headers } })),
    async publish(body) {
      const headers = { Authorization: `Bearer ${control.token}` };
      await (await accepted(fetch(`${control.url}/actions/publish`, { method: 'POST', headers, body }))).text();
    },
    async kill() {
      child.kill('SIGKILL');
      await ended;
    },
  };
}
