import type { VariantInfo } from '../mocks/host/views.js';
import type { Level, Requirement } from '../suites/harness/requirement.js';
import { scenariosOf, type Suite } from '../suites/harness/suite.js';
import { clientSuiteIds, loadChecks, loadClient, loadMock, loadSuites, mockNames, suiteIds } from './catalogue.js';

export interface CheckListing {
  id: string;
  suite: string;
  requirements: string[];
  level: Level;
  /** It runs last and by itself. */
  alone: boolean;
  /** The ids of what it does that others can see. */
  effects: string[];
}

export type RequirementListing = Requirement & { checks: string[] };
/** It belongs to a mock, or to the reference client of a suite. */
export type VariantListing = Omit<VariantInfo, 'kind'> & { mock?: string; client?: string; suite?: string };

export interface ScenarioListing {
  name: string;
  suite: string;
  description: string;
  profiles?: readonly string[];
  checks: string[];
}

export async function listChecks(ids?: readonly string[]): Promise<CheckListing[]> {
  const listings: CheckListing[] = [];
  for (const suite of await loadSuites(ids)) {
    for (const { id, requirements, level, alone, effects } of await suite.checks()) {
      listings.push({
        id,
        suite: suite.id,
        requirements: requirements.map((each) => each.id),
        level,
        alone,
        effects: effects.map((each) => each.id),
      });
    }
  }
  return listings;
}

export async function listRequirements(ids?: readonly string[]): Promise<RequirementListing[]> {
  const checks = await listChecks(ids);
  return (await loadSuites(ids))
    .flatMap((suite) => suite.requirements)
    .map((requirement) => ({
      ...requirement,
      checks: checks.filter((check) => check.requirements.includes(requirement.id)).map((check) => check.id),
    }));
}

export async function listScenarios(ids?: readonly string[]): Promise<ScenarioListing[]> {
  const checks = await loadChecks(await loadSuites(ids));
  return scenariosOf(checks).map((scenario) => {
    const { name, description, profiles } = scenario;
    const own = checks.filter(({ scenarios }) => scenarios.includes(scenario));
    return { name, suite: own[0]?.suite.id ?? '', description, profiles, checks: own.map(({ id }) => id) };
  });
}

/** The faults or dialects that bear on the named suites. A mock's name stands for all of its suites. */
export async function listVariants(
  kind: VariantInfo['kind'],
  names: readonly string[] = [],
): Promise<VariantListing[]> {
  const wholeMocks = names.length === 0 ? mockNames : names.filter((name) => mockNames.includes(name));
  const ids =
    names.length === 0 ? clientSuiteIds : names.filter((name) => suiteIds.includes(name) || !mockNames.includes(name));
  const suites = ids.length > 0 ? await loadSuites(ids) : [];
  const servers = suites.filter(({ counterpart }) => !counterpart);
  const ofKind = (variants: readonly VariantInfo[], owner: Pick<VariantListing, 'mock' | 'client'>): VariantListing[] =>
    variants
      .filter((variant) => variant.kind === kind)
      .map(({ id, requirement, description, profiles, suites }) => {
        return { id, ...owner, suite: requirement?.split(':')[0], requirement, description, profiles, suites };
      });
  const bearsOn = ({ mock, suite, suites, profiles }: VariantListing, server: Suite): boolean =>
    suite
      ? suite === server.id
      : mock === server.mock &&
        (suites?.includes(server.id) ?? true) &&
        server.profiles.some((each) => profiles?.includes(each) ?? true);

  const listings: VariantListing[] = [];
  for (const mock of new Set([...wholeMocks, ...servers.map((suite) => suite.mock)])) {
    const all = ofKind(await (await loadMock(mock)).variants(), { mock });
    listings.push(...all.filter((each) => wholeMocks.includes(mock) || servers.some((suite) => bearsOn(each, suite))));
  }
  for (const { id } of suites.filter(({ counterpart }) => counterpart))
    listings.push(...ofKind(await (await loadClient(id)).variants(), { client: id }));
  return listings;
}
