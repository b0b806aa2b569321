import pLimit from 'p-limit';
import { claimProcess } from '../../mocks/host/process.js';
import { listChecks } from '../../runner/index.js';
import type { Options, Row } from '../row.js';
import { killedRun } from './trial.js';

const KILLS = 60;
/** Most of a trial is waiting, to see that nothing more is sent. */
const TRIALS_AT_ONCE = 2;

export async function measure({ scale }: Options): Promise<Row[]> {
  claimProcess();
  const writing = (await listChecks()).filter(({ effects }) => effects.length > 0);
  const suites = [...new Set(writing.map(({ suite }) => suite))];
  const kills = Array.from({ length: Math.ceil(KILLS * scale) }, (_, index) => suites[index % suites.length] ?? '');
  const trials = await pLimit(TRIALS_AT_ONCE).map(kills, (suite, index) => killedRun(suite, `kill ${index}`));
  const problems = trials.flatMap((trial) => trial.problems);
  for (const problem of problems) console.error(problem);
  const dirty = trials.filter(({ neededCleaning }) => neededCleaning).length;
  const sound = trials.filter((trial) => trial.problems.length === 0).length;
  return [
    {
      work: `\`kill -9\` of a run and then \`clean\`, ${kills.length} times over ${new Set(kills).size} suites`,
      ours: `${dirty} kills left something to remove; ${sound} of ${kills.length} targets were as before`,
      peer: 'none',
      target: 'all, but for what the notice says will stay',
      met: problems.length === 0,
    },
  ];
}
