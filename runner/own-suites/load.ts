/** Loads a suite that a user wrote with `plumbline/kit`, from its folder. */
import { existsSync, realpathSync } from 'node:fs';
import { register } from 'node:module';
import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError, messageOf } from '../../formats/errors.js';
import type { MockDefinition } from '../../mocks/host/definition.js';
import type { Suite } from '../../suites/harness/suite.js';

export interface OwnSuite {
  suite: Suite;
  /** Absent when the folder has none. Such a suite can be run, but not proved. */
  mock?: MockDefinition;
}

const registered = new Set<string>();

/** A mistake in the user's code is bad input, and no bug in Plumbline. */
async function asInput<T>(what: string, step: () => Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    const place = error instanceof Error && /file:\S+\.ts:\d+/.exec(error.stack ?? '')?.[0];
    throw new InputError(`Cannot load ${what}: ${messageOf(error)}${place ? ` (${place})` : ''}`);
  }
}

/** What `NAME.ts` or `NAME.js` in the folder exports as `NAME`. Nothing when there is no such file. */
async function exportOf<T extends object>(folder: string, name: string, member: keyof T): Promise<T | undefined> {
  const file = ['ts', 'js'].map((extension) => join(folder, `${name}.${extension}`)).find((path) => existsSync(path));
  if (!file) return undefined;
  const module = (await asInput(file, () => import(pathToFileURL(file).href))) as Record<string, T | undefined>;
  if (typeof module[name]?.[member] !== 'function')
    throw new InputError(`${file} must export "${name}". See docs/kit.md.`);
  return module[name];
}

export async function loadOwnSuite(path: string): Promise<OwnSuite> {
  const missing = new InputError(`${path} is not a folder with a suite.ts. "plumbline new ${path}" makes one.`);
  if (!existsSync(path)) throw missing;
  const folder = realpathSync(path);
  if (!registered.has(folder))
    register('./loader-hooks.js', import.meta.url, { data: pathToFileURL(folder + sep).href });
  registered.add(folder);

  const suite = await exportOf<Suite>(folder, 'suite', 'checks');
  if (!suite) throw missing;
  if (typeof suite.id !== 'string')
    throw new InputError(`The suite in ${path} has no id. Make it with defineSuite: see docs/kit.md.`);
  if (!/^[a-z\d]+(-[a-z\d]+)*$/.test(suite.id))
    throw new InputError(`The id "${suite.id}" of ${path} may hold only small letters, digits and hyphens.`);
  const mock = await exportOf<MockDefinition>(folder, 'mock', 'open');
  if (mock && mock.name !== suite.mock)
    throw new InputError(
      `The suite in ${path} names the mock "${suite.mock}", but its mock.ts defines "${mock.name}".`,
    );
  if (!suite.ownPath) {
    const { checks } = suite;
    suite.checks = () => asInput(`the checks in ${path}`, checks);
    suite.ownPath = path;
  }
  return { suite, mock };
}
