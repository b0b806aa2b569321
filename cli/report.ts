import type { Command } from 'commander';
import type { ReportOptions } from '../runner/conclude.js';
import { examples } from './flags.js';
import { watchRuns, withReportFlags } from './run-output.js';

export function addReport(program: Command): void {
  const command = program
    .command('report')
    .description('merge the shards of a run into one set of reports')
    .argument('<dir...>', "folders with the shards' reports in or below them");
  withReportFlags(command, 'the folder itself, or plumbline-report for several')
    .addHelpText(
      'after',
      examples('plumbline report shards/', 'plumbline report one two --out merged --baseline baseline.json'),
    )
    .action(async (folders: string[], flags: ReportOptions) => {
      const { report } = await import('../runner/report.js');
      await watchRuns([
        {
          start: async ({ onResult }) => {
            const merged = await report({ ...flags, folders });
            for (const check of merged.results.checks) onResult?.(check);
            return merged;
          },
        },
      ]);
    });
}
