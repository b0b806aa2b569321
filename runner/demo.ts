import { join } from 'node:path';
import { profileNamed, requireProfile } from '../formats/profiles.js';
import type { RunningMock } from '../mocks/host/server.js';
import { privateFolder } from '../suites/harness/guardian/index.js';
import type { Suite } from '../suites/harness/suite.js';
import { loadSuites, nameOf } from './catalogue.js';
import { readConfig, type Config } from './config/file.js';
import { mockProfile, startMock } from './mock.js';
import { DEFAULT_OUT, run, type RunOptions, type RunReport } from './run.js';

export type DemoOptions = Partial<Omit<RunOptions, 'config' | 'target' | 'client'>> & { profile?: string };

export interface Targets {
  config: Config;
  close(): Promise<void>;
}

/** Starts a mock for each profile that these suites need. If one cannot start, none is left running. */
export async function startTargets(suites: readonly Suite[], wanted?: string): Promise<Targets> {
  const mocks = new Map<string, RunningMock>();
  const config: Config = { targets: {} };
  const folder = privateFolder('mocks');
  const close = async (): Promise<void> => {
    await Promise.all([...mocks.values()].map((mock) => mock.close()));
    folder.remove();
  };
  try {
    for (const { id, mock: name, counterpart, profiles } of suites) {
      const profile = requireProfile(id, wanted ?? profiles[0], profiles);
      config.targets[id] = { profile };
      if (counterpart) continue;
      const own = await mockProfile(name, profile);
      const mock = mocks.get(`${name} ${own}`) ?? (await startMock(name, { profile: own, temporaryIn: folder.path }));
      mocks.set(`${name} ${own}`, mock);
      config.targets[id] = { ...(own !== profile && { profile }), ...readConfig(mock.configFile).targets[id] };
    }
    return { config, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Runs the suites against the mocks and the reference clients. With no suite named, it runs all that have the profile. */
export async function demo({ profile, ...options }: DemoOptions = {}): Promise<RunReport> {
  const named = await loadSuites(options.suites);
  const fitting = named.filter(({ profiles }) => profile === undefined || profileNamed(profile, profiles));
  const suites = options.suites?.length || fitting.length === 0 ? named : fitting;
  const targets = await startTargets(suites, profile);
  try {
    const ids = suites.map(nameOf);
    return await run({ ...options, suites: ids, config: targets.config, client: { reference: {} } });
  } finally {
    await targets.close();
  }
}

/** Where a specification conflicts with itself, neither reading is the lesser, so a demo shows both. */
const RIVAL_READINGS = [{ profile: 'openapi', suite: 'nena-si' }];

/** The further demos, each with its reports in a folder of the profile's name. */
export function otherProfiles({ suites = [], out = DEFAULT_OUT }: DemoOptions): DemoOptions[] {
  return RIVAL_READINGS.filter(({ suite }) => suites.length === 0 || suites.includes(suite)).map(
    ({ profile, suite }) => ({
      profile,
      suites: [suite],
      out: join(out, profile),
    }),
  );
}
