import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { packageRoot } from '../../schemas/index.js';
import { cli, selecting, startCli } from '../support/cli.js';
import { readJson, readText, tempFile, tempFolder } from '../support/folders.js';
import { runningMock } from '../support/running-mock.js';

const SECRET = 'a-secret-for-this-test';
const HELD_HOOK = [process.execPath, join(packageRoot, 'tests/support/held-hook.mjs')];

const until = (assertion: () => unknown) => vi.waitFor(assertion, { timeout: 120_000, interval: 20 });

function livingProcesses() {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' }).trim().split('\n');
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([, , state]) => !state!.startsWith('Z'))
    .map(([pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }));
}

function descendantsOf(root: number, all = livingProcesses()): number[] {
  return all.filter(({ parent }) => parent === root).flatMap(({ pid }) => [pid, ...descendantsOf(pid, all)]);
}

/** The command line in a process group of its own, as a shell starts it, and with its own temporary folder. */
function startJob(args: string[]) {
  const temporary = tempFolder();
  const job = startCli(args, { env: { TMPDIR: temporary }, detached: true });
  const pid = job.child.pid!;
  onTestFinished(() => void job.child.kill('SIGKILL')); // Else a failed test would wait for a hook that is held.
  return {
    ...job,
    temporary,
    signalGroup: (signal: NodeJS.Signals) => process.kill(-pid, signal),
    /** Resolves once nothing that it started is left. */
    async kill(whom: 'parent' | 'group') {
      const family = descendantsOf(pid);
      process.kill(whom === 'group' ? -pid : pid, 'SIGKILL');
      await until(() => expect(livingProcesses().filter((each) => family.includes(each.pid))).toEqual([]));
      return family;
    },
  };
}

function heldCommand(held: number[], command: string[]) {
  const folder = tempFolder();
  const count = (name: string) => (existsSync(join(folder, name)) ? readText(folder, name).length : 0);
  return {
    words: [...HELD_HOOK, folder, held.join(), ...command],
    held: (call: number) => until(() => readJson(folder, `held-${call}`)) as Promise<{ pids: number[]; env: object }>,
    release: (call: number) => writeFileSync(join(folder, `go-${call}`), ''),
    counts: () => ({ started: count('calls'), finished: count('finished') }),
  };
}

/** A mock, and a configuration for it whose hook is a real process. */
async function targetWithHook(name: string, suite: string, held: number[]) {
  const mock = await runningMock(name, { journalLength: 100_000 });
  const own = readJson(mock.configFile).targets[suite];
  const hook = heldCommand(held, own.hook);
  const target = { ...own, hook: hook.words, headers: { ...own.headers, 'X-Api-Key': SECRET } };
  const config = tempFile('plumbline.json', JSON.stringify({ targets: { [suite]: target } }));
  const out = tempFolder();
  const run = ['run', suite, '--config', config, '--out', out, '--no-allure', '--workers', '1'];
  return { mock, hook, out, run, requests: () => mock.instance.journal.after().length };
}

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());

const ONE_WARNING = selecting('s124/warning-is-delivered-once');
/** The numbers of that run's calls of the hook. */
const CALLS = { probe: 2, check: 4, checkCleaning: 6, lastCleaning: 7 };

describe.skipIf(process.platform === 'win32')('a killed run', () => {
  test.for([
    ['parent', 'check'],
    ['group', 'check'],
    ['group', 'probe'],
  ] as const)('leaves no process and no file, and sends nothing more: the %s, in a %s', async ([whom, moment]) => {
    const call = CALLS[moment];
    const { hook, out, run, requests } = await targetWithHook('s124', 's124', [call]);
    const job = startJob([...run, ...ONE_WARNING]);
    const { pids, env } = await hook.held(call);
    const files = filesIn(job.temporary);
    expect(files.some((path) => path.endsWith('plan.json'))).toBe(moment === 'check');
    expect(files.filter((path) => readText(path).includes(SECRET))).toEqual([]);
    expect(env).not.toHaveProperty('PLUMBLINE_RUN_KEY');
    const before = requests();

    expect(await job.kill(whom)).toEqual(expect.arrayContaining(pids));

    expect(readdirSync(job.temporary)).toEqual([]);
    expect([requests(), hook.counts()]).toEqual([before, { started: call, finished: call - 1 }]);
    expect(await cli(['clean', out])).toMatchObject({ code: 0, stdout: expect.stringContaining('test warnings') });
  });

  test('leaves nothing when it has only just started', async () => {
    const { hook, run } = await targetWithHook('s124', 's124', []);
    const job = startJob([...run, ...ONE_WARNING]);
    await until(() => expect(descendantsOf(job.child.pid!).length).toBeGreaterThan(1));

    await job.kill('parent');

    expect([readdirSync(job.temporary), hook.counts().finished]).toEqual([[], 0]);
  });

  test("ends the client under test, and removes its scenario's credentials", async () => {
    const client = heldCommand([1], ['true']);
    const job = startJob(['run', 'mise-provider', '--out', tempFolder(), '--no-allure', '--', ...client.words]);
    const { pids, env } = await client.held(1);
    expect(filesIn(job.temporary)).toContain(env['PLUMBLINE_CONFIG']);

    expect(await job.kill('group')).toEqual(expect.arrayContaining(pids));

    expect(readdirSync(job.temporary)).toEqual([]);
  });

  test("removes the folders of a demo's mocks", async () => {
    const job = startJob(['demo', 'mise-search', '--out', tempFolder()]);
    await job.printed('Run ');
    expect(readdirSync(job.temporary).join()).toContain('plumbline-mocks-');

    await job.kill('group');

    await until(() => expect(readdirSync(job.temporary)).toEqual([]));
  });
});

describe.skipIf(process.platform === 'win32')('an interrupted run', () => {
  /** Interrupts the whole process group, as a terminal does, while the hook is in the given call. */
  async function interruptedAt(call: number, signal: NodeJS.Signals = 'SIGINT', alsoHeld: number[] = []) {
    const target = await targetWithHook('s124', 's124', [call, ...alsoHeld]);
    const job = startJob([...target.run, ...ONE_WARNING]);
    await target.hook.held(call);
    job.signalGroup(signal);
    await job.printed('Stopping');
    const again = async () => {
      await pause(1100); // Two within a second count as one.
      job.signalGroup(signal);
      await job.printed('Removing nothing more');
    };
    return { ...target, job, again };
  }

  test.for([
    ['probe', 'SIGHUP'],
    ['checkCleaning', 'SIGTERM'],
    ['lastCleaning', 'SIGINT'],
  ] as const)('lets its hook finish, cleans up and exits 130: %s, %s', async ([moment, signal]) => {
    const { job, hook, out } = await interruptedAt(CALLS[moment], signal);

    hook.release(CALLS[moment]);

    expect((await job.ended).code).toBe(130);
    expect(hook.counts().finished).toBe(hook.counts().started);
    expect(hook.counts().finished).toBeGreaterThan(moment === 'probe' ? CALLS.probe : CALLS.checkCleaning);
    expect([existsSync(join(out, 'cleanup')), readdirSync(job.temporary)]).toEqual([false, []]);
    if (moment !== 'probe') expect(readJson(out, 'results.json')).toMatchObject({ interrupted: true, leftovers: [] });
  });

  test.for(['probe', 'check'] as const)(
    'removes nothing after a second Ctrl-C, and says what stays: %s',
    async (moment) => {
      const call = CALLS[moment];
      const { job, hook, out, again } = await interruptedAt(call);
      await again();

      hook.release(call);

      const { code, stdout } = await job.ended;
      expect([code, hook.counts()]).toEqual([130, { started: call, finished: call }]);
      const stays = { probe: 'the test warnings of the series', check: 'the clean-up was interrupted' }[moment];
      expect(stdout.split('Left on the target\n')[1]).toContain(stays);
      expect(stdout).toContain(`plumbline clean ${out}`);
      expect((await cli(['clean', out])).code).toBe(0);
    },
  );

  test('Ctrl-C in clean lets the hook finish, and lists the rest', async () => {
    const { job, hook, out } = await interruptedAt(CALLS.check, 'SIGINT', [CALLS.check + 1]);
    await job.kill('group');
    const cleaning = startJob(['clean', out]);
    await hook.held(CALLS.check + 1);

    cleaning.signalGroup('SIGINT');
    await cleaning.printed('Stopping');
    hook.release(CALLS.check + 1);

    const { code, stdout } = await cleaning.ended;
    expect(code).toBe(130);
    expect(stdout).toMatch(/Removed\n.*test warnings[^]*Still to be removed\n[^]*test warnings.*interrupted/);
    expect((await cli(['clean', out])).code).toBe(0);
  });
});
