/** The part of `npm run lint` that judges imports. Run it in the root of the tree to be judged. */
import console from 'node:console';
import { existsSync } from 'node:fs';
import process from 'node:process';
import { cruise } from 'dependency-cruiser';
import { RULES, SOURCES } from './import-rules.js';
import { SHARED } from './shared-modules.js';

const { output } = await cruise(SOURCES.filter(existsSync), {
  ruleSet: { forbidden: RULES },
  validate: true,
  tsPreCompilationDeps: true,
  exclude: 'node_modules',
});

/** All that the modules in a folder run, directly or not. A type runs nothing. */
function reachedFrom(folder) {
  const modules = new Map(output.modules.map((module) => [module.source, module]));
  const reached = new Set([...modules.keys()].filter((source) => source.startsWith(folder)));
  for (const source of reached) {
    for (const { resolved, dependencyTypes } of modules.get(source)?.dependencies ?? [])
      if (dependencyTypes.includes('local') && !dependencyTypes.includes('type-only')) reached.add(resolved);
  }
  return reached;
}

const listed = Object.values(SHARED).flat();
const ofMocks = reachedFrom('mocks/');
const shared = [...reachedFrom('suites/')].filter((source) => ofMocks.has(source));
const problems = [
  ...output.summary.violations.map(({ from, to, cycle, rule: { name } }) => {
    const { comment } = RULES.find((each) => each.name === name && new RegExp(each.from.path ?? '').test(from));
    return `${from} → ${cycle?.map((step) => step.name).join(' → ') ?? to}: ${comment}`;
  }),
  ...shared
    .filter((source) => !listed.includes(source))
    .map((source) => `${source}: suites and mocks both run it, and tests/lint/shared-modules.js does not list it`),
  ...listed
    .filter((source) => existsSync(source) && !shared.includes(source))
    .map((source) => `${source}: it is no longer shared, so take it out of tests/lint/shared-modules.js`),
];
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
