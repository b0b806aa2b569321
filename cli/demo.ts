import type { Command } from 'commander';
import { combined, examples } from './flags.js';
import { watchRuns, withCommonFlags, type CommonFlags } from './run-output.js';

export function addDemo(program: Command): void {
  const command = program
    .command('demo')
    .description('start the mocks, run the suites against them, and write the reports')
    .argument('[suite...]', 'all suites when none is named')
    .option('--profile <name>', 'only this profile, and the suites that have it; repeat it to combine two', combined);
  withCommonFlags(command)
    .addHelpText('after', examples('plumbline demo', 'plumbline demo mise-search --no-allure'))
    .action(async (suites: string[], flags: CommonFlags & { profile?: string }) => {
      const { demo, otherProfiles } = await import('../runner/demo.js');
      const first = { ...flags, suites };
      const others = flags.profile || flags.only || flags.baseline ? [] : otherProfiles(first);
      await watchRuns(
        [first, ...others].map((leg) => ({ flags: leg, start: (watchers) => demo({ ...flags, ...watchers, ...leg }) })),
      );
    });
}
