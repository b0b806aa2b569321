import type { Command } from 'commander';
import { examples } from './flags.js';
import { watchRun, withCommonFlags, type CommonFlags } from './run-output.js';

export function addDemo(program: Command): void {
  const command = program
    .command('demo')
    .description('start the mocks, run the suites against them, and write the reports')
    .argument('[suite...]', 'all suites when none is named');
  withCommonFlags(command)
    .addHelpText('after', examples('plumbline demo', 'plumbline demo mise-search --no-allure'))
    .action(async (suites: string[], flags: CommonFlags) => {
      const { demo } = await import('../runner/demo.js');
      await watchRun((watchers) => demo({ ...flags, ...watchers, suites }));
    });
}
