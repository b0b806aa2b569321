/** Child processes and scratch folders that do not outlive a measurement. */
import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

export interface Server {
  /** What it has printed, up to the line that was waited for. */
  announced: RegExpExecArray;
  /** Resident memory in megabytes, as Linux reports it. */
  memory(): { now: number; peak: number };
  stop(): Promise<void>;
}

const START_TIMEOUT_MS = 120_000;

/** Runs a command to its end and gives its output. Any exit code but 0 is an error. */
export async function run(command: string, args: readonly string[], cwd?: string): Promise<string> {
  return (await promisify(execFile)(command, args, { cwd, maxBuffer: 64 * 1024 * 1024 })).stdout;
}

function memoryOf({ pid }: ChildProcess): ReturnType<Server['memory']> {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  const megabytes = (key: string): number => Number(new RegExp(`^${key}:\\s*(\\d+)`, 'm').exec(status)?.[1]) / 1024;
  return { now: megabytes('VmRSS'), peak: megabytes('VmHWM') };
}

function announcement(child: ChildProcess, ready: RegExp): Promise<RegExpExecArray> {
  return new Promise((resolve, reject) => {
    let output = '';
    const fail = (cause: string): void => reject(new Error(`${child.spawnargs.join(' ')} ${cause}.\n${output}`));
    const timer = setTimeout(() => fail('did not start in time'), START_TIMEOUT_MS).unref();
    const read = (chunk: Buffer): void => {
      const match = ready.exec((output += chunk.toString()));
      if (!match) return;
      clearTimeout(timer);
      for (const stream of [child.stdout, child.stderr]) stream?.off('data', read).resume();
      resolve(match);
    };
    for (const stream of [child.stdout, child.stderr]) stream?.on('data', read);
    child.on('error', ({ message }) => fail(`could not be run: ${message}`));
    child.on('close', (code) => fail(`ended with status ${code}`));
  });
}

export class Workspace {
  private readonly root = mkdtempSync(join(tmpdir(), 'plumbline-bench-'));
  private readonly stops: Server['stop'][] = [];

  /** Gives `work` a workspace, then ends its servers and removes its folders. */
  static async during<T>(work: (workspace: Workspace) => Promise<T>): Promise<T> {
    const workspace = new Workspace();
    try {
      return await work(workspace);
    } finally {
      await Promise.all(workspace.stops.map((stop) => stop()));
      rmSync(workspace.root, { recursive: true, force: true });
    }
  }

  /** A new, empty folder. */
  folder(): string {
    return mkdtempSync(join(this.root, 'part-'));
  }

  /** Starts a server, and waits until its output matches `ready`. */
  async serve(command: string, args: readonly string[], ready: RegExp): Promise<Server> {
    const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'] });
    const ended = new Promise<void>((resolve) => child.on('close', () => resolve()));
    const stop = (): Promise<void> => {
      child.kill();
      return ended;
    };
    this.stops.push(stop);
    return { announced: await announcement(child, ready), memory: () => memoryOf(child), stop };
  }
}
