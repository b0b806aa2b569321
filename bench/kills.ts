import { crashTrials } from './crash.js';
import type { Options, Row } from './row.js';

const KILLS = 100;
const MOCKS = ['mise', 's124', 'nena'] as const;

export async function measure({ scale }: Options): Promise<Row[]> {
  const each = Math.ceil((KILLS * scale) / MOCKS.length);
  const trials = await Promise.all(MOCKS.map((mock, seed) => crashTrials(mock, each, seed + 1)));
  const sum = (key: 'kills' | 'acknowledged'): number => trials.reduce((total, trial) => total + trial[key], 0);
  const problems = trials.flatMap((trial) => trial.problems);
  const ours = `${sum('acknowledged')} writes acknowledged; ${problems.length > 0 ? problems.slice(0, 3).join('; ') : 'none lost or half applied'}`;
  return [
    {
      work: `\`kill -9\` during writes, ${sum('kills')} times`,
      ours,
      peer: 'none',
      target: 'nothing lost',
      met: problems.length === 0,
    },
  ];
}
