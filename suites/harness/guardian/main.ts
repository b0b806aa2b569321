/**
 * The guardian: a small process, outside its owner's process group, that runs the owner's commands. Its input closes
 * when the owner ends in any way. It then kills those commands, and removes the owner's private folders.
 */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { setTimeout as pause } from 'node:timers/promises';
import { codeOf } from '../../../formats/errors.js';
import type { Command, Ending, News, Order } from './protocol.js';

const WINDOWS = process.platform === 'win32';
/** Our own processes notice the owner's end by themselves. Only one that is too busy for that has to be killed. */
const NOTICE_MS = 500;
const DYING_MS = 200;

const commands = new Map<number, { pid: number; stop: AbortController }>();
const folders = new Map<number, string>();
const processes = new Map<number, number>();

const tell = (news: News): void => void process.stdout.write(`${JSON.stringify(news)}\n`);

function signalTree(pid: number, signal: NodeJS.Signals): void {
  try {
    if (WINDOWS) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true });
    else process.kill(-pid, signal);
  } catch {
    // Nothing of it is left.
  }
}

async function run(
  id: number,
  { words: [command = '', ...words], env, cwd, sweep, graceMs }: Command,
): Promise<Ending> {
  const options = { env, cwd, detached: !WINDOWS, windowsHide: true };
  const child = spawn(command, words, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const { pid } = child;
  if (pid === undefined) throw (await once(child, 'error'))[0];
  const stop = new AbortController();
  commands.set(id, { pid, stop });
  for (const stream of ['stdout', 'stderr'] as const)
    child[stream].setEncoding('utf8').on('data', (text: string) => tell({ id, stream, text }));
  const [exited, closed] = [once(child, 'exit'), once(child, 'close')];
  await Promise.race([sweep ? exited : closed, once(stop.signal, 'abort')]);
  const isRunning = (): boolean => child.exitCode === null && child.signalCode === null;
  const stopped = isRunning();
  // Windows finds a tree by its living root, and soon gives the id of a dead one to another process.
  if (stopped || (sweep && !WINDOWS)) {
    signalTree(pid, 'SIGTERM');
    await Promise.race([closed, pause(graceMs)]);
    if (!WINDOWS || isRunning()) signalTree(pid, 'SIGKILL');
    await exited;
  }
  for (const stream of [child.stdout, child.stderr]) stream.destroy();
  commands.delete(id);
  return { stopped, exitCode: child.exitCode ?? undefined, signal: child.signalCode ?? undefined };
}

function obey(order: Order): void {
  const { id } = order;
  if ('run' in order) {
    void run(id, order.run)
      .catch((error: unknown): Ending => ({ refusal: String(codeOf(error)) }))
      .then((ending) => tell({ id, ending }));
  } else if ('stop' in order) commands.get(id)?.stop.abort();
  else if ('folder' in order) folders.set(id, order.folder);
  else if ('pid' in order) processes.set(id, order.pid);
  else for (const held of [folders, processes]) held.delete(id);
}

function orderIn(line: string): Order | undefined {
  try {
    return JSON.parse(line) as Order;
  } catch {
    return undefined; // The owner died while writing it.
  }
}

async function removeFolders(): Promise<void> {
  await Promise.allSettled([...folders.values()].map((path) => rm(path, { recursive: true, force: true })));
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
process.stdout.on('error', () => undefined);

const input = createInterface({ input: process.stdin });
input.on('line', (line) => {
  const order = orderIn(line);
  if (order) obey(order);
});
await once(input, 'close').catch(() => undefined);

for (const { pid } of commands.values()) signalTree(pid, 'SIGKILL');
await Promise.all([removeFolders(), processes.size > 0 && pause(NOTICE_MS)]);
for (const pid of processes.values()) signalTree(pid, 'SIGKILL');
if (folders.size > 0) await pause(DYING_MS).then(removeFolders); // A dying process may have written to them again.
process.exit();
