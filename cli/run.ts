import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError, suiteIds } from '../runner/basics.js';
import type { TargetSettings } from '../runner/config/file.js';
import type { RunOptions } from '../runner/run.js';
import type { Shard } from '../runner/shard.js';
import { combined, examples, shardOf, wholeNumber } from './flags.js';
import { watchRuns, withCommonFlags, type CommonFlags } from './run-output.js';
import { targetOf, withTargetFlags, type TargetFlags } from './target-flags.js';
import { promptForClient } from './wait.js';

interface Flags extends CommonFlags, TargetFlags {
  wait?: boolean;
  plan?: boolean;
  yes?: boolean;
  reversibleOnly?: boolean;
  shard?: Shard;
  seed?: string;
  organisation?: string;
  product?: string;
  productVersion?: string;
  profile?: string;
  schemas?: string;
  listenCert?: string;
  listenKey?: string;
  listenHost?: string;
  listenPort?: number;
  listenUrl?: string;
}

function settingsOf(flags: Flags): TargetSettings {
  const { profile, reversibleOnly, listenCert, listenKey, listenHost, listenPort, listenUrl, schemas } = flags;
  return {
    ...targetOf(flags),
    profile,
    reversibleOnly,
    listen: { cert: listenCert, key: listenKey, host: listenHost, port: listenPort, url: listenUrl },
    schemas: schemas && resolve(schemas),
  };
}

/**
 * The parser drops the `--` itself, so the operands that follow it are counted in the raw arguments. With no suite
 * before it, it only ends the flags, and the suites follow.
 */
function castOf(operands: string[], { wait }: Flags): Pick<RunOptions, 'suites' | 'client'> {
  const dashes = process.argv.indexOf('--');
  const command = process.argv.slice(dashes + 1);
  const suites = dashes < 0 ? [] : operands.slice(0, operands.length - command.length);
  if (suites.length === 0) return { suites: operands, client: wait ? { wait: promptForClient } : undefined };
  if (wait) throw new InputError('Give either --wait or a command after "--", not both.');
  return { suites, client: { command } };
}

export function addRun(program: Command): void {
  const command = program
    .command('run')
    .description('judge a server, or the client whose command follows "--"')
    .usage('[options] <suite...> [-- command...]')
    .argument('<suite...>', `${suiteIds.join(', ')}, or ./DIR for your own`);
  withTargetFlags(command)
    .option('--plan', 'print what the run would create, change and leave, and send nothing')
    .option('--reversible-only', 'leave out the checks that do what cannot be undone')
    .option('--no-reversible-only', 'run them, though the configuration says otherwise')
    .option('--yes', 'skip the ten-second pause that a terminal gets before the first write')
    .option('--wait', 'for a client suite: print each scenario, and wait for a client that you start')
    .option('--profile <name>', 'the edition or reading of the specification; repeat it to combine two', combined)
    .option('--listen-cert <file>', 'a certificate that the target trusts, for our webhook endpoint (PEM)')
    .option('--listen-key <file>', 'its private key (PEM)')
    .option('--listen-host <address>', 'where that endpoint listens (default: 127.0.0.1)')
    .option('--listen-port <n>', 'its port (default: any free one)', wholeNumber(1, 65535))
    .option('--listen-url <url>', 'the URL by which the target reaches that port')
    .option('--schemas <dir>', 'a folder of official schemas')
    .option('--shard <i/n>', 'run one part of the checks; "plumbline report" merges the parts', shardOf)
    .option('--seed <text>', "repeat an earlier run's names for test data")
    .option('--organisation <name>', 'for the statement: who makes the claim')
    .option('--product <name>', 'for the statement: the product')
    .option('--product-version <version>', "for the statement: the product's version");
  withCommonFlags(command)
    .addHelpText(
      'after',
      examples(
        "plumbline run mise-publish mise-search --target https://host.example/mise --header 'Authorization: Basic …'",
        'plumbline run mise-search --config plumbline.json --read-only',
        "plumbline run mise-publish --config plumbline.json --only 'delete-*'",
        'plumbline run mise-provider -- python3 provider.py',
      ),
    )
    .action(async (operands: string[], flags: Flags) => {
      const { suites, client } = castOf(operands, flags);
      const target = settingsOf(flags);
      const subject = { organisation: flags.organisation, product: flags.product, version: flags.productVersion };
      const options = { ...flags, suites, target, client, subject };
      const { plan, run } = await import('../runner/run.js');
      if (!flags.plan) return watchRuns([{ flags, start: (watchers) => run({ ...options, ...watchers }) }]);
      const { printNotice, printUnfinished } = await import('./notice.js');
      const notice = await plan(options);
      printNotice(`Plan${flags.seed ? ` of the run ${notice.runId}` : ''} (nothing has been sent)`, notice);
      printUnfinished(flags);
    });
}
