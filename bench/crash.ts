/** Kills a mock with SIGKILL while several clients write to it, and looks at what the next start finds. */
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { messageOf } from '../formats/errors.js';
import { Refused, startChild, type ChildMock } from './crash/child.js';
import { WORKLOADS, type Workload } from './crash/workloads.js';

const WRITERS = 3;
const LONGEST_RUN_MS = 150;

/** Whether each write was acknowledged, by its number. */
type Writes = Map<number, boolean>;

/** The kill comes `ms` after the first acknowledgement, so that it falls among writes on a slow machine too. */
async function writeUntilKilled(mock: ChildMock, workload: Workload, writes: Writes, ms: number): Promise<string[]> {
  let killing: Promise<void> | undefined;
  let killed = false;
  const kill = (): Promise<void> => {
    killed = true;
    return mock.kill();
  };
  const writer = async (): Promise<string[]> => {
    for (;;) {
      const number = writes.size + 1;
      writes.set(number, false);
      try {
        await workload.write(mock, number);
      } catch (error) {
        return killed && !(error instanceof Refused) ? [] : [`Write ${number} failed: ${messageOf(error)}`];
      }
      writes.set(number, true);
      killing ??= pause(ms).then(kill);
    }
  };
  const problems = await Promise.all(Array.from({ length: WRITERS }, writer));
  await (killing ?? kill());
  return problems.flat();
}

async function inspect(mock: ChildMock, workload: Workload, writes: [number, boolean][]): Promise<string[]> {
  const problems: string[] = [];
  const piecesOf = await workload.survey(mock, problems);
  for (const [number, acknowledged] of writes) {
    const found = await piecesOf(number);
    if (found === workload.pieces || (found === 0 && !acknowledged)) continue;
    const kind = acknowledged ? 'Acknowledged' : 'Unacknowledged';
    problems.push(`${kind} write ${number} left ${found} of its ${workload.pieces} pieces.`);
  }
  return problems;
}

/** All the kills fall on one data folder. The seed fixes the waits before them. */
export async function crashTrials(
  mock: 'mise' | 's124' | 'nena',
  kills: number,
  seed: number,
): Promise<{ kills: number; acknowledged: number; problems: string[] }> {
  const data = mkdtempSync(join(tmpdir(), 'plumbline-crash-'));
  const writes: Writes = new Map();
  const problems: string[] = [];
  let child: ChildMock | undefined;
  let workload: Workload | undefined;
  let done = 0;
  try {
    child = await startChild(mock, data);
    workload = await WORKLOADS[mock](child, data);
    while (done < kills) {
      const before = writes.size;
      const ms = createHash('sha256').update(`${seed} ${done}`).digest().readUInt32BE() % LONGEST_RUN_MS;
      problems.push(...(await writeUntilKilled(child, workload, writes, ms)));
      done++;
      child = await startChild(mock, data);
      // The last look takes in every write again, in case a later kill harmed an earlier one.
      problems.push(...(await inspect(child, workload, [...writes].slice(done < kills ? before : 0))));
    }
  } catch (error) {
    problems.push(`After ${done} kills: ${messageOf(error)}`);
  } finally {
    await child?.kill();
    workload?.close?.();
    rmSync(data, { recursive: true, force: true });
  }
  return { kills: done, acknowledged: [...writes.values()].filter(Boolean).length, problems: [...new Set(problems)] };
}
