import { InputError } from '../formats/errors.js';
import { didYouMean } from '../formats/suggest.js';
import type { ClientDefinition } from '../mocks/clients/definition.js';
import { clients } from '../mocks/clients/registry.js';
import type { MockDefinition } from '../mocks/host/definition.js';
import { mocks } from '../mocks/registry.js';
import type { Check, Suite } from '../suites/harness/suite.js';
import { suites } from '../suites/registry.js';

export const suiteIds: readonly string[] = Object.keys(suites);
export const clientSuiteIds: readonly string[] = Object.keys(clients);
export const serverSuiteIds: readonly string[] = suiteIds.filter((id) => !clientSuiteIds.includes(id));
export const mockNames: readonly string[] = Object.keys(mocks);

function lookUp<T>(registry: Record<string, () => Promise<T>>, kind: string, name: string): Promise<T> {
  const known = Object.keys(registry);
  const load = known.includes(name) ? registry[name] : undefined;
  if (load) return load();
  throw new InputError(
    `There is no ${kind} "${name}".${didYouMean(name, known)} The ${kind}s are: ${known.join(', ')}.`,
  );
}

/** The users' own suites and mocks that this process has loaded, by id and by name. */
const ownSuites = new Map<string, Suite>();
const ownMocks = new Map<string, MockDefinition>();

/** A name with a slash or a leading dot is the folder of a user's own suite. */
const isPath = (name: string): boolean => /^\.|[\\/]/.test(name);

async function loadFolder(path: string): Promise<Suite> {
  const { suite, mock } = await (await import('./own-suites/load.js')).loadOwnSuite(path);
  const isTaken =
    suiteIds.includes(suite.id) ||
    (ownSuites.get(suite.id) ?? suite) !== suite ||
    (mock && (mockNames.includes(mock.name) || (ownMocks.get(mock.name) ?? mock) !== mock));
  if (isTaken) throw new InputError(`The suite in ${path}, or its mock, has the name of another. Give it its own.`);
  ownSuites.set(suite.id, suite);
  if (mock) ownMocks.set(mock.name, mock);
  return suite;
}

/** The bundled suites, and the users' own that have been loaded. */
export function knownSuiteIds(): string[] {
  return [...suiteIds, ...ownSuites.keys()];
}

/** What loads a suite again in another process. */
export function nameOf({ id, ownPath }: Suite): string {
  return ownPath ?? id;
}

/** The suites with these ids or in these folders, or all the bundled ones when none is named. */
export async function loadSuites(names: readonly string[] = []): Promise<Suite[]> {
  const loaded = new Set<Suite>();
  for (const name of names.length > 0 ? names : suiteIds)
    loaded.add(ownSuites.get(name) ?? (await (isPath(name) ? loadFolder(name) : lookUp(suites, 'suite', name))));
  return [...loaded];
}

export async function loadMock(name: string): Promise<MockDefinition> {
  const own = isPath(name) ? await loadFolder(name) : [...ownSuites.values()].find(({ mock }) => mock === name);
  if (!own) return lookUp(mocks, 'mock', name);
  const mock = ownMocks.get(own.mock) ?? (mockNames.includes(own.mock) ? await mocks[own.mock]?.() : undefined);
  if (mock) return mock;
  throw new InputError(`${own.ownPath} has no mock.ts, so its suite can only be run against a --target.`);
}

export async function loadClient(suite: string): Promise<ClientDefinition> {
  return lookUp(clients, 'reference client', suite);
}

/** One suite after another, so that the order of the checks is always the same. */
export async function loadChecks(loaded: readonly Suite[]): Promise<Check[]> {
  const checks: Check[] = [];
  for (const suite of loaded) checks.push(...(await suite.checks()));
  return checks;
}
