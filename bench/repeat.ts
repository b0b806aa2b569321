/** Whether results depend on what earlier runs left, or on what else the target is doing. */
import { listChecks, type Results } from '../runner/index.js';
import type { Options, Row } from './row.js';
import { withStage } from './runs.js';

const RUNS = 20;

function differences(first: Results, others: readonly Results[]): string[] {
  const expected = new Map(first.checks.map(({ id, status }) => [id, status]));
  const changed = others.flatMap(({ checks }) => checks.filter(({ id, status }) => expected.get(id) !== status));
  return [...new Set(changed.map(({ id, status }) => `${id} (${status})`))];
}

function row(work: string, changed: readonly string[]): Row {
  const ours =
    changed.length > 0
      ? `${changed.length} differ: ${changed.slice(0, 5).join(', ')}`
      : 'the same status for every check';
  return { work, ours, peer: 'the first run', target: 'the same results', met: changed.length === 0 };
}

export function measure({ scale }: Options): Promise<Row[]> {
  return withStage(async (stage) => {
    const count = Math.max(2, Math.round(RUNS * scale));
    const runs: Results[] = [];
    while (runs.length < count) runs.push((await stage.run('in-a-row')).results);
    const [first, ...later] = runs as [Results, ...Results[]];

    // One run's move of the clock would end the other's test data, so those checks cannot share a target.
    const shareable = (await listChecks()).filter(({ alone }) => !alone).flatMap(({ id }) => ['--only', id]);
    const together = await Promise.all(['one', 'two'].map((name) => stage.run(name, ...shareable)));
    return [
      row(`${count} runs in a row against the same mocks`, differences(first, later)),
      row(
        "Two runs at once, each the other's traffic, without the checks that run alone",
        differences(
          first,
          together.map(({ results }) => results),
        ),
      ),
    ];
  });
}
