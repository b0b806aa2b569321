import type { Outcome } from '../suites/harness/outcome.js';
import type { Traffic } from '../suites/harness/transport/recorder.js';

export interface Statistics {
  traffic: Traffic;
  measurements: { name: string; count: number; medianMs: number; maxMs: number }[];
}

/** What a suite's checks saw of the target's availability and speed. */
export function statisticsOf(outcomes: readonly Outcome[]): Statistics {
  const total = (key: keyof Traffic): number => outcomes.reduce((sum, { traffic }) => sum + traffic[key], 0);
  const all = outcomes.flatMap(({ measurements }) => measurements);
  const measurements = [...new Set(all.map(({ name }) => name))].map((name) => {
    const times = all
      .filter((each) => each.name === name)
      .map(({ ms }) => ms)
      .sort((a, b) => a - b);
    return { name, count: times.length, medianMs: times[times.length >> 1] ?? 0, maxMs: times.at(-1) ?? 0 };
  });
  return { traffic: { requests: total('requests'), unavailable: total('unavailable') }, measurements };
}
