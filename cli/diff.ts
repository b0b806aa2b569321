import type { Command } from 'commander';
import { printable } from '../runner/basics.js';
import type { Change } from '../runner/diff.js';
import { examples } from './flags.js';
import { printList } from './run-output.js';
import { printJson } from './terminal.js';

const TITLES = { broke: 'Broke', fixed: 'Fixed', changed: 'Changed', new: 'New', removed: 'No longer run' } as const;

function lineOf({ id, before, after, message }: Change): string {
  return printable(`${id}   ${[before, after].filter(Boolean).join(' → ')}${message && `   ${message}`}`);
}

export function addDiff(program: Command): void {
  program
    .command('diff')
    .description('show what broke, what was fixed and what is new between two runs')
    .argument('<old>', 'a report folder or its results.json')
    .argument('<new>', 'the same, for the later run')
    .option('--json', 'print the changes as JSON')
    .addHelpText('after', examples('plumbline diff last-release/ plumbline-report/'))
    .action(async (older: string, newer: string, { json }: { json?: boolean }) => {
      const difference = (await import('../runner/diff.js')).diff(older, newer);
      const groups = Object.keys(TITLES) as (keyof typeof TITLES)[];
      if (json) printJson(difference);
      else {
        console.log(printable(`Verdict: ${difference.verdict.before} → ${difference.verdict.after}`));
        for (const group of groups) printList(TITLES[group], difference[group].map(lineOf));
        if (groups.every((group) => difference[group].length === 0)) console.log('No check changed its status.');
      }
      const worse = difference.broke.length > 0 || difference.new.some(({ after }) => after === 'fail');
      process.exitCode = worse ? 1 : 0;
    });
}
