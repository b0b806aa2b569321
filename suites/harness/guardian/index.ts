/** Commands and folders that must not outlive this process, even if it is killed. See `main.ts` for the other side. */
import { spawn, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, rmSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { packageRoot } from '../../../schemas/index.js';
import type { Command, Ending, News, Order, Stream } from './protocol.js';

let guardian: ChildProcess | undefined;
let lastId = 0;
const listeners = new Map<number, (news: News) => void>();

/** The guardian keeps this process alive only while a command runs. */
function holdOpen(): void {
  for (const handle of [guardian, guardian?.stdout as Socket | undefined])
    handle?.[listeners.size > 0 ? 'ref' : 'unref']();
}

function startGuardian(): ChildProcess {
  // Pipes rather than an IPC channel, which drops what it has not delivered when the sender dies.
  const child = spawn(process.execPath, [join(packageRoot, 'dist/suites/harness/guardian/main.js')], {
    env: { ...process.env, NODE_OPTIONS: undefined },
    stdio: ['pipe', 'pipe', 'ignore'],
    detached: true,
    windowsHide: true,
  });
  const lost = (): void => {
    if (guardian !== child) return;
    guardian = undefined;
    for (const [id, listener] of listeners) listener({ id, ending: { refusal: 'the process that runs it has ended' } });
  };
  child.on('error', lost).on('exit', lost);
  child.stdin.on('error', () => undefined);
  (child.stdin as Socket).unref();
  createInterface({ input: child.stdout })
    .on('error', () => undefined)
    .on('line', (line) => {
      const news = JSON.parse(line) as News;
      listeners.get(news.id)?.(news);
    });
  return child;
}

function send(order: Order): void {
  (guardian ??= startGuardian()).stdin?.write(`${JSON.stringify(order)}\n`);
  holdOpen();
}

export interface CommandOptions extends Partial<Pick<Command, 'sweep' | 'graceMs'>> {
  env: NodeJS.ProcessEnv;
  /** Ends the command, with all that it started. */
  signal: AbortSignal;
  onOutput(text: string, stream: Stream): void;
}

/** Runs a command with no shell, out of the reach of the terminal's Ctrl-C. */
export function runGuarded(words: readonly string[], options: CommandOptions): Promise<Ending> {
  const { env, signal, onOutput, sweep = false, graceMs = 0 } = options;
  const id = ++lastId;
  const stop = (): void => send({ id, stop: true });
  return new Promise((done) => {
    listeners.set(id, (news) => {
      if ('text' in news) return onOutput(news.text, news.stream);
      listeners.delete(id);
      signal.removeEventListener('abort', stop);
      holdOpen();
      done(news.ending);
    });
    send({ id, run: { words, env, cwd: process.cwd(), sweep, graceMs } });
    if (signal.aborted) stop();
    else signal.addEventListener('abort', stop);
  });
}

/** Has a child that leads its own process group killed, with that group, if it outlives this process. */
export function guardProcess(child: ChildProcess): void {
  if (child.pid === undefined) return;
  const id = ++lastId;
  send({ id, pid: child.pid });
  child.once('exit', () => send({ id, release: true }));
}

export interface PrivateFolder {
  path: string;
  remove(): void;
}

/** A temporary folder that only this user can read. The guardian hears of it before it exists. */
export function privateFolder(purpose: string): PrivateFolder {
  const id = ++lastId;
  const path = resolve(tmpdir(), `plumbline-${purpose}-${randomBytes(6).toString('hex')}`);
  send({ id, folder: path });
  mkdirSync(path, { mode: 0o700 });
  return {
    path,
    remove() {
      rmSync(path, { recursive: true, force: true, maxRetries: 3 });
      send({ id, release: true });
    },
  };
}
