import { readdirSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Scenario } from './clients/scenario.js';
import type { Context } from './context.js';
import type { Effect } from './effects.js';
import { strongestLevel, type Draft, type Level, type Requirement } from './requirement.js';
import type { Findings } from './session.js';
import { Violation } from './signals.js';
import { Twins, type Route } from './twins.js';

export interface CheckOptions {
  /** Runs after all other checks, one at a time: for a check that moves the clock or needs a quiet target. */
  alone?: boolean;
  /** For a check of a client: the scenarios that it judges. */
  scenarios?: readonly Scenario[];
}

/** One stimulus that verifies named requirements. */
export interface Check {
  /** Permanent: the suite's id, a slash, and a name. */
  id: string;
  suite: Suite;
  requirements: readonly [Requirement, ...Requirement[]];
  level: Level;
  /** All that it verifies at its level is `assisted`. */
  assisted: boolean;
  alone: boolean;
  /** What it does that others can see, by itself or through what the probe plants for it. */
  effects: readonly Effect[];
  scenarios: readonly Scenario[];
  run(context: Context, facts: unknown): Promise<void>;
}

export interface Suite {
  id: string;
  title: string;
  /** The bundled mock that serves it. */
  mock: string;
  /** Set when it judges a client: the server suite whose credentials the client is given. */
  counterpart?: string;
  /** Set when its target is a SIP URI, and not an HTTP URL. */
  protocol?: 'sip';
  /** The first is the default. */
  profiles: readonly [string, ...string[]];
  /** Set for a user's own suite: the path by which they named it. */
  ownPath?: string;
  /** Where its `*.spec` files are. */
  folder: string;
  requirements: readonly Requirement[];
  routes: readonly Route[];
  /** Makes first contact. It throws an `InputError` when a run would be pointless. */
  probe(context: Context): Promise<Findings>;
  /** Imports the spec files. Not for use inside Playwright, which imports them itself. */
  checks(): Promise<readonly Check[]>;
}

export interface SuiteDefinition<Key extends string, Facts, Fixtures> extends Pick<
  Suite,
  'id' | 'title' | 'mock' | 'counterpart' | 'protocol' | 'profiles'
> {
  /** The specification's short name, as citations show it. */
  document: string;
  /** `import.meta.url` of a module beside the spec files. */
  module: string;
  requirements: Record<Key, Draft>;
  probe(context: Context): Promise<Findings<Facts>>;
  fixtures(context: Context, facts: Facts): Fixtures;
  /** The target's routes, each with a good request. The first also vouches for refusals that are on no route. */
  routes?: readonly Route<NoInfer<Fixtures>, NoInfer<Facts>>[];
}

type Declare<Key, Fixtures> = (
  name: string,
  requirements: readonly [Key, ...Key[]],
  body: (fixtures: Fixtures) => Promise<void>,
  options?: CheckOptions,
) => void;

export interface DeclareCheck<Key, Fixtures> extends Declare<Key, Fixtures> {
  /** Declares checks that have these effects: `check.with(TEST_RECORDS)('name', …)`. */
  with(...effects: Effect[]): DeclareCheck<Key, Fixtures>;
}

/** Whom a suite judges. */
export function actorOf({ counterpart }: Pick<Suite, 'counterpart'>): Requirement['actor'] {
  return counterpart ? 'client' : 'server';
}

export function appliesIn({ requirements }: Check, profile: string): boolean {
  return requirements.some(({ profiles }) => profiles?.includes(profile) ?? true);
}

export function scenariosOf(checks: readonly Check[]): Scenario[] {
  return [...new Set(checks.flatMap(({ scenarios }) => scenarios))];
}

let onDeclared: ((check: Check) => void) | undefined;

/** Lets a test runner turn each check into a test of its own as the spec file declares it. */
export function whenDeclared(listener: (check: Check) => void): void {
  onDeclared = listener;
}

export function defineSuite<Key extends string, Facts, Fixtures>(
  definition: SuiteDefinition<Key, Facts, Fixtures>,
): { suite: Suite; check: DeclareCheck<Key, Fixtures> } {
  const { id, title, mock, counterpart, protocol, profiles, document, routes = [] } = definition;
  const moduleFile = fileURLToPath(definition.module);
  const folder = dirname(moduleFile);
  const requirementOf = (key: string): Requirement => ({
    id: `${id}:${key}`,
    suite: id,
    document,
    actor: actorOf(definition),
    ...definition.requirements[key as Key],
  });
  const declared = new Map<string, Check>();

  const suite: Suite = {
    id,
    title,
    mock,
    counterpart,
    protocol,
    profiles,
    folder,
    routes,
    requirements: Object.keys(definition.requirements).map(requirementOf),
    probe: (context) => definition.probe(context),
    async checks() {
      const specs = readdirSync(folder).filter((file) => file.endsWith(`.spec${extname(moduleFile)}`));
      for (const file of specs.sort()) await import(pathToFileURL(join(folder, file)).href);
      return [...declared.values()];
    },
  };

  const declare =
    (effects: readonly Effect[]): Declare<Key, Fixtures> =>
    (name, [first, ...others], body, { alone = false, scenarios = [] } = {}) => {
      const unknown = [first, ...others].find((key) => !Object.hasOwn(definition.requirements, key));
      if (unknown) throw new Error(`The check ${id}/${name} names the unknown requirement ${unknown}.`);
      if (declared.has(name)) throw new Error(`The check ${id}/${name} is declared twice.`);
      const requirements: Check['requirements'] = [requirementOf(first), ...others.map(requirementOf)];
      const level = strongestLevel(requirements);
      const declaration: Check = {
        id: `${id}/${name}`,
        suite,
        requirements,
        level,
        assisted: requirements.every((each) => each.level !== level || each.assisted !== undefined),
        alone,
        effects,
        scenarios,
        async run(context, facts) {
          const fixtures = (): Fixtures => definition.fixtures(context, facts as Facts);
          const twins = new Twins<Fixtures>(routes, facts, fixtures);
          context.onAttempt = (attempt) => twins.record(attempt);
          try {
            await body(fixtures());
          } catch (error) {
            if (error instanceof Violation) await twins.confirmBehind(error);
            throw error;
          }
          await twins.confirmAll();
        },
      };
      declared.set(name, declaration);
      onDeclared?.(declaration);
    };

  const checkWith = (effects: readonly Effect[]): DeclareCheck<Key, Fixtures> =>
    Object.assign(declare(effects), { with: (...more: Effect[]) => checkWith([...effects, ...more]) });

  return { suite, check: checkWith([]) };
}
