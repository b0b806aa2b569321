import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError, suiteIds } from '../runner/basics.js';
import type { TargetSettings } from '../runner/config/file.js';
import type { Shard } from '../runner/results.js';
import type { RunOptions } from '../runner/run.js';
import {
  combined,
  commandWords,
  examples,
  headersOf,
  perSecond,
  repeated,
  seconds,
  shardOf,
  wholeNumber,
} from './flags.js';
import { watchRuns, withCommonFlags, type CommonFlags } from './run-output.js';
import { promptForClient } from './wait.js';

interface Flags extends CommonFlags {
  config?: string;
  wait?: boolean;
  shard?: Shard;
  seed?: string;
  organisation?: string;
  product?: string;
  productVersion?: string;
  target?: string;
  profile?: string;
  header?: string[];
  entityId?: string;
  ca?: string;
  cert?: string;
  key?: string;
  proxy?: string;
  timeout?: number;
  deadline?: number;
  rate?: number;
  hook?: string[];
  schemas?: string;
  si?: string;
  listenCert?: string;
  listenKey?: string;
  listenHost?: string;
  listenPort?: number;
  listenUrl?: string;
}

function targetOf({ target, profile, header, entityId, ca, cert, key, proxy, hook, ...flags }: Flags): TargetSettings {
  return {
    url: target,
    profile,
    headers: headersOf(header),
    entityId,
    tls: { ca, cert, key, passphrase: process.env.PLUMBLINE_PASSPHRASE },
    proxy,
    hook,
    hookRewindsClock: hook && false, // What the configuration says of its own hook does not hold for another.
    timeouts: { requestMs: flags.timeout, deadlineMs: flags.deadline },
    rate: flags.rate,
    listen: {
      cert: flags.listenCert,
      key: flags.listenKey,
      host: flags.listenHost,
      port: flags.listenPort,
      url: flags.listenUrl,
    },
    schemas: flags.schemas && resolve(flags.schemas),
    options: { si: flags.si },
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
    .argument('<suite...>', suiteIds.join(', '))
    .option('--target <url>', 'the service root, with any path prefix')
    .option('--wait', 'for a client suite: print each scenario, and wait for a client that you start')
    .option('--config <file>', 'a configuration file; flags override it')
    .option('--profile <name>', 'the edition or reading of the specification; repeat it to combine two', combined)
    .option('--header <header>', "'Name: value', sent to the target's origin only; repeatable", repeated)
    .option('--entity-id <id>', 'the id by which the target knows you')
    .option('--ca <file>', 'the certificate authority to trust (PEM)')
    .option('--cert <file>', 'your client certificate (PEM, .p12 or .pfx); any passphrase goes in PLUMBLINE_PASSPHRASE')
    .option('--key <file>', 'its private key (PEM)')
    .option('--listen-cert <file>', 'a certificate that the target trusts, for our webhook endpoint (PEM)')
    .option('--listen-key <file>', 'its private key (PEM)')
    .option('--listen-host <address>', 'where that endpoint listens (default: 127.0.0.1)')
    .option('--listen-port <n>', 'its port (default: any free one)', wholeNumber(1, 65535))
    .option('--listen-url <url>', 'the URL by which the target reaches that port')
    .option('--proxy <url>', 'an HTTP proxy (default: HTTPS_PROXY and its kin)')
    .option('--timeout <seconds>', 'the limit for one request (default: 10)', seconds)
    .option(
      '--deadline <seconds>',
      'how long an effect may take to show (default: 5), or a client to finish a scenario (30)',
      seconds,
    )
    .option('--rate <n>', 'send at most this many requests a second', perSecond)
    .option('--hook <command>', 'a command that puts data into the target or moves its clock', commandWords)
    .option('--schemas <dir>', 'a folder of official schemas')
    .option('--si <url>', 'for a NENA service: the Spatial Interface that feeds it, whose snapshot is read')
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
      const target = targetOf(flags);
      const subject = { organisation: flags.organisation, product: flags.product, version: flags.productVersion };
      const { run } = await import('../runner/run.js');
      await watchRuns([(watchers) => run({ ...flags, ...watchers, suites, target, client, subject })]);
    });
}
