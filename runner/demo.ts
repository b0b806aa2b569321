import type { RunningMock } from '../mocks/host/server.js';
import { loadSuites } from './catalogue.js';
import { readConfig, type Config } from './config/file.js';
import { startMocks } from './mock.js';
import { run, type RunOptions, type RunReport } from './run.js';

/** One configuration for all the suites that these mocks serve. */
export function mockConfig(mocks: readonly RunningMock[]): Config {
  return { targets: Object.fromEntries(mocks.flatMap((mock) => Object.entries(readConfig(mock.configFile).targets))) };
}

/** Starts the mocks, runs the suites against them, and writes the reports. With no suite named, it runs all. */
export async function demo(options: Partial<Omit<RunOptions, 'config' | 'target'>> = {}): Promise<RunReport> {
  const suites = await loadSuites(options.suites);
  const mocks = await startMocks(suites.map((suite) => suite.mock));
  try {
    return await run({ ...options, suites: suites.map(({ id }) => id), config: mockConfig(mocks) });
  } finally {
    await Promise.all(mocks.map((mock) => mock.close()));
  }
}
