import type { Command } from 'commander';
import { plural, printable } from '../runner/basics.js';
import { examples } from './flags.js';
import { printList } from './run-output.js';
import { targetOf, withTargetFlags, type TargetFlags } from './target-flags.js';
import { INTERRUPTED, onInterrupt } from './terminal.js';

export function addClean(program: Command): void {
  const command = program
    .command('clean')
    .description('remove what the runs that wrote to a report folder have left on their targets')
    .argument('<dir>', 'the report folder');
  withTargetFlags(command)
    .addHelpText(
      'after',
      examples(
        'plumbline clean plumbline-report --config plumbline.json',
        "plumbline clean plumbline-report --header 'Authorization: Basic …' --hook ./hook.sh",
      ),
    )
    .action(async (dir: string, flags: TargetFlags) => {
      const controller = new AbortController();
      const stop = (): void => {
        console.error('Stopping, once the removals that are under way have ended…');
        controller.abort();
      };
      onInterrupt(stop, stop);
      const { clean } = await import('../runner/safety/clean.js');
      const { removed, leftovers, exitCode } = await clean(dir, {
        config: flags.config,
        target: targetOf(flags),
        signal: controller.signal,
      });
      const lines = (lasting: boolean): string[] =>
        leftovers
          .filter(({ unavoidable = false }) => unavoidable === lasting)
          .map(({ what, reason }) => printable(`${what}: ${reason}`));
      printList('Removed', removed.map(printable));
      printList('Cannot be removed', lines(true));
      printList('Still to be removed', lines(false));
      const next =
        exitCode === 0
          ? 'Nothing that can be removed is left.'
          : `The rest stays on the record. ${controller.signal.aborted ? 'To go on,' : 'Check the credentials and the hook, and'} run this command again.`;
      console.log(
        `${removed.length + leftovers.length > 0 ? '\n' : ''}Removed ${plural(removed.length, 'thing')}. ${next}`,
      );
      process.exitCode = controller.signal.aborted ? INTERRUPTED : exitCode;
    });
}
