import type { VariantInfo } from '../mocks/host/definition.js';
import type { Level, Requirement } from '../suites/harness/requirement.js';
import { loadMock, loadSuites, mockNames, suiteIds } from './catalogue.js';

export interface CheckListing {
  id: string;
  suite: string;
  requirements: string[];
  level: Level;
  /** It runs last and by itself. */
  alone: boolean;
}

export type RequirementListing = Requirement & { checks: string[] };
export type VariantListing = Omit<VariantInfo, 'kind'> & { mock: string; suite?: string };

export async function listChecks(ids?: readonly string[]): Promise<CheckListing[]> {
  const listings: CheckListing[] = [];
  for (const suite of await loadSuites(ids)) {
    for (const { id, requirements, level, alone } of await suite.checks()) {
      listings.push({ id, suite: suite.id, requirements: requirements.map((each) => each.id), level, alone });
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

/** The faults or dialects that bear on the named suites. A mock's name stands for all of its suites. */
export async function listVariants(
  kind: VariantInfo['kind'],
  names: readonly string[] = [],
): Promise<VariantListing[]> {
  const wholeMocks = names.length === 0 ? mockNames : names.filter((name) => mockNames.includes(name));
  const ids = names.filter((name) => suiteIds.includes(name) || !mockNames.includes(name));
  const suites = ids.length > 0 ? await loadSuites(ids) : [];
  const listings: VariantListing[] = [];
  for (const mock of new Set([...wholeMocks, ...suites.map((suite) => suite.mock)])) {
    for (const variant of await (await loadMock(mock)).variants()) {
      const { id, requirement, description, profiles } = variant;
      const suite = requirement?.split(':')[0];
      const bears = suite === undefined || wholeMocks.includes(mock) || ids.includes(suite);
      if (variant.kind === kind && bears) listings.push({ id, mock, suite, requirement, description, profiles });
    }
  }
  return listings;
}
