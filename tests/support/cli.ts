import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { packageRoot } from '../../schemas/index.js';
import { readJson, tempFolder } from './folders.js';

type Options = { env?: Record<string, string>; cwd?: string; input?: string; detached?: boolean };

export const MAIN = join(packageRoot, 'dist/cli/main.js');

/** Starts a program without blocking, so that servers in the test's own process can answer it. */
export function start(command: string, args: string[], { env, cwd = packageRoot, input, detached }: Options = {}) {
  const child = spawn(command, args, { cwd, detached, env: { ...process.env, ...env } });
  for (const stream of [child.stdout, child.stderr]) stream.setMaxListeners(0);
  child.stdin.on('error', () => undefined).end(input);
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  }
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  onTestFinished(async () => {
    child.kill();
    await ended;
  });
  const printed = (text: string) =>
    new Promise<void>((resolve, reject) => {
      const look = () => (output.stdout + output.stderr).includes(text) && resolve();
      for (const stream of [child.stdout, child.stderr]) stream.on('data', look);
      look();
      ended.then(({ stderr }) => reject(new Error(`It ended without printing "${text}": ${stderr}`)), reject);
    });
  return { child, ended, printed };
}

export const startCli = (args: string[], options?: Options) => start(process.execPath, [MAIN, ...args], options);
export const cli = (args: string[], options?: Options) => startCli(args, options).ended;

/** `plumbline run`, with its reports in a folder of their own. */
export async function cliRun(args: string[], { allure = false, ...options }: Options & { allure?: boolean } = {}) {
  const out = tempFolder();
  const ending = await cli(['run', ...args, '--out', out, ...(allure ? [] : ['--no-allure'])], options);
  if (ending.stderr) throw new Error(`The run complained: ${ending.stderr}`);
  return { ...ending, out, results: readJson(out, 'results.json') };
}

/** `plumbline mock`, once it listens. */
export async function cliMock(name: string, data: string, ...flags: string[]) {
  const running = startCli(['mock', name, '--data', data, ...flags]);
  await running.printed('is listening on');
  const configFile = join(data, 'target.json');
  return { ...running, configFile, targets: readJson(configFile).targets, control: readJson(data, 'control.json') };
}

export const selecting = (...patterns: string[]) => patterns.flatMap((pattern) => ['--only', pattern]);
