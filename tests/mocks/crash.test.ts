import { expect, onTestFinished, test } from 'vitest';
import { crashTrials } from '../../bench/crash.js';
import { startChild } from '../../bench/crash/child.js';
import { WORKLOADS } from '../../bench/crash/workloads.js';
import { tempFolder } from '../support/folders.js';

const MOCKS = ['mise', 's124', 'nena'] as const;
/** Files stop growing at 1 MiB, or at 2 where the shell counts in larger blocks. */
const ON_A_SMALL_DISK = ['sh', '-c', 'ulimit -f 2048 && exec "$@"', 'sh', process.execPath];

test.each(MOCKS)('kill -9 during writes to %s loses nothing and halves nothing', async (name) => {
  const { kills, acknowledged, problems } = await crashTrials(name, 2, 1);
  expect({ kills, problems }).toEqual({ kills: 2, problems: [] });
  expect(acknowledged).toBeGreaterThanOrEqual(2);
});

test.each(MOCKS)('on a full disk %s answers 507, and its store opens with all that it acknowledged', async (name) => {
  const data = tempFolder();
  const cramped = await startChild(name, data, ON_A_SMALL_DISK);
  onTestFinished(cramped.kill);
  const workload = await WORKLOADS[name](cramped, data);
  onTestFinished(() => workload.close?.());

  const expected = [];
  const refusals = [];
  while (refusals.length < 2 && expected.length < 500) {
    const refusal = await workload.write(cramped, expected.length + 1).then(
      () => undefined,
      (error) => error.message,
    );
    if (refusal) refusals.push(refusal);
    expected.push(refusal ? 0 : workload.pieces);
  }
  expect(refusals).toEqual(Array(2).fill(expect.stringMatching(/^507 .*disk/)));
  expect(expected[0]).toBe(workload.pieces);

  await cramped.kill();
  const roomy = await startChild(name, data);
  onTestFinished(roomy.kill);
  const problems = [];
  const piecesOf = await workload.survey(roomy, problems);
  expect([await Promise.all(expected.map((_, index) => piecesOf(index + 1))), problems]).toEqual([expected, []]);
});
