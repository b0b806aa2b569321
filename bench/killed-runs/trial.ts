/** Kills one run at a seeded moment, cleans up after it, and compares the target with how it was. */
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { loadSuites } from '../../runner/catalogue.js';
import { readConfig } from '../../runner/config/file.js';
import { plan, type RunningMock } from '../../runner/index.js';
import { startMockFor } from '../../runner/mock.js';
import { MAIN, timedNode } from '../runs.js';
import { differences, holdingsOf } from './holdings.js';

const CHECKS = 6;
/** The kill comes with one of this many first requests and hook calls, or a little after it. */
const LATEST_EVENT = 60;
const LONGEST_DELAY_MS = 30;
const STOP_WITHIN_MS = 2000;

export interface Trial {
  /** Whether the target differed from before when the run had been killed. */
  neededCleaning: boolean;
  problems: string[];
}

const draw = (seed: string, below: number): number => createHash('sha256').update(seed).digest().readUInt32BE() % below;

/** Counts the requests and hook calls that reach the mock, and keeps the ElementState that the hook last set. */
function watch({ instance }: RunningMock): { events(): number; state(): unknown } {
  const act = instance.act.bind(instance);
  let actions = 0;
  let state: unknown = 'Normal';
  instance.act = (action, argument, notes) => {
    actions++;
    if (action === 'state' && typeof argument === 'object')
      ({ state } = JSON.parse(argument.content.toString()) as { state: unknown });
    return act(action, argument, notes);
  };
  return { events: () => actions + (instance.journal.after().at(-1)?.sequence ?? 0), state: () => state };
}

export async function killedRun(id: string, seed: string, latest = LATEST_EVENT): Promise<Trial> {
  const [suite] = await loadSuites([id]);
  if (!suite) throw new Error(`There is no suite ${id}.`);
  const writing = (await suite.checks()).filter(({ effects }) => effects.length > 0).map((check) => check.id);
  const only = writing.sort((a, b) => draw(seed + a, 1e9) - draw(seed + b, 1e9)).slice(0, CHECKS);
  const mock = await startMockFor(suite, { profile: suite.profiles[0] });
  const folder = mkdtempSync(join(tmpdir(), 'plumbline-bench-'));
  try {
    const [config, out, scratch] = ['plumbline.json', 'out', 'tmp'].map((name) => join(folder, name)) as [
      string,
      string,
      string,
    ];
    const target = readConfig(mock.configFile).targets[id];
    // With one more word it is not known for the mock's own hook, and so runs as a real process.
    const hook = target?.hook?.toSpliced(1, 0, '--no-warnings');
    writeFileSync(config, JSON.stringify({ targets: { [id]: { ...target, hook } } }));
    mkdirSync(scratch);
    const announced = (await plan({ suites: [id], config, only })).suites.flatMap(({ effects }) =>
      effects.map((each) => each.id),
    );
    const seen = watch(mock);
    const before = holdingsOf(mock.instance);
    const changes = (): string[] => [
      ...differences(before, holdingsOf(mock.instance), announced),
      ...(seen.state() === 'Normal' ? [] : [`the ElementState is ${String(seen.state())}`]),
    ];

    const args = [
      MAIN,
      'run',
      id,
      '--config',
      config,
      '--out',
      out,
      '--no-allure',
      ...only.flatMap((each) => ['--only', each]),
    ];
    const child = spawn(process.execPath, args, { stdio: 'ignore', env: { ...process.env, TMPDIR: scratch } });
    const ended = once(child, 'exit');
    const moment = 1 + draw(seed, latest);
    while (child.exitCode === null && seen.events() < moment) await pause(2);
    await pause(draw(`${seed} delay`, LONGEST_DELAY_MS));
    child.kill('SIGKILL');
    await ended;
    // A run that had ended by itself shows nothing, so the moment is drawn again, from those that it had.
    if (child.signalCode === null) {
      if (latest === 1) throw new Error(`${id} exited with ${child.exitCode} before it could be killed`);
      return await killedRun(id, seed, Math.max(1, Math.min(latest, seen.events()) - 1));
    }

    await pause(STOP_WITHIN_MS);
    const [events, temporary, neededCleaning] = [seen.events(), readdirSync(scratch), changes().length > 0];
    await pause(STOP_WITHIN_MS / 2);
    const problems = [
      ...(seen.events() > events ? ['the target was still being called two seconds after the kill'] : []),
      ...temporary
        .filter((name) => name.startsWith('plumbline'))
        .map((name) => `${name} stayed in the temporary folder`),
    ];
    const { code } = await timedNode([MAIN, 'clean', out, '--config', config]);
    if (code !== 0) problems.push(`clean exited with ${code}`);
    problems.push(...changes());
    return { neededCleaning, problems: problems.map((problem) => `${id}, seed "${seed}": ${problem.slice(0, 200)}`) };
  } finally {
    await mock.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
