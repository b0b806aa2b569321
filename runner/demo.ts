import { join } from 'node:path';
import type { RunningMock } from '../mocks/host/server.js';
import { loadSuites } from './catalogue.js';
import { readConfig, type Config } from './config/file.js';
import { startMocks } from './mock.js';
import { DEFAULT_OUT, run, type RunOptions, type RunReport } from './run.js';

export type DemoOptions = Partial<Omit<RunOptions, 'config' | 'target'>> & { profile?: string };

/** One configuration for all the suites that these mocks serve. */
export function mockConfig(mocks: readonly RunningMock[]): Config {
  return { targets: Object.fromEntries(mocks.flatMap((mock) => Object.entries(readConfig(mock.configFile).targets))) };
}

/** Starts the mocks, runs the suites against them, and writes the reports. With no suite named, it runs all. */
export async function demo({ profile, ...options }: DemoOptions = {}): Promise<RunReport> {
  const suites = await loadSuites(options.suites);
  const mocks = await startMocks(
    suites.map((suite) => suite.mock),
    profile,
  );
  try {
    return await run({ ...options, suites: suites.map(({ id }) => id), config: mockConfig(mocks) });
  } finally {
    await Promise.all(mocks.map((mock) => mock.close()));
  }
}

/** A demo for each profile that is not its suites' default, with its reports in a folder of that name. */
export async function otherProfiles({ suites: ids, out = DEFAULT_OUT }: DemoOptions): Promise<DemoOptions[]> {
  const suites = await loadSuites(ids);
  return [...new Set(suites.flatMap(({ profiles }) => profiles.slice(1)))].map((profile) => ({
    profile,
    suites: suites.filter(({ profiles }) => profiles.indexOf(profile) > 0).map(({ id }) => id),
    out: join(out, profile),
  }));
}
