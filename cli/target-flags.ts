/** The flags that say how to reach a target, which `run` and `clean` share. */
import type { Command } from 'commander';
import type { TargetSettings } from '../runner/config/file.js';
import { commandWords, headersOf, perSecond, repeated, seconds } from './flags.js';

export interface TargetFlags {
  config?: string;
  target?: string;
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
  si?: string;
}

export function withTargetFlags(command: Command): Command {
  return command
    .option('--target <url>', 'the service root, with any path prefix')
    .option('--config <file>', 'a configuration file; flags override it')
    .option('--header <header>', "'Name: value', sent to the target's origin only; repeatable", repeated)
    .option('--entity-id <id>', 'the id by which the target knows you')
    .option('--ca <file>', 'the certificate authority to trust (PEM)')
    .option('--cert <file>', 'your client certificate (PEM, .p12 or .pfx); any passphrase goes in PLUMBLINE_PASSPHRASE')
    .option('--key <file>', 'its private key (PEM)')
    .option('--proxy <url>', 'an HTTP proxy (default: HTTPS_PROXY and its kin)')
    .option('--timeout <seconds>', 'the limit for one request (default: 10)', seconds)
    .option(
      '--deadline <seconds>',
      'how long an effect may take to show (default: 5), or a client to finish a scenario (30)',
      seconds,
    )
    .option('--rate <n>', 'send at most this many requests a second', perSecond)
    .option('--hook <command>', 'a command that puts data into the target or moves its clock', commandWords)
    .option('--si <url>', 'for a NENA service: the Spatial Interface that feeds it, whose snapshot is read');
}

export function targetOf({
  target,
  header,
  entityId,
  ca,
  cert,
  key,
  proxy,
  hook,
  ...flags
}: TargetFlags): TargetSettings {
  return {
    url: target,
    headers: headersOf(header),
    entityId,
    tls: { ca, cert, key, passphrase: process.env.PLUMBLINE_PASSPHRASE },
    proxy,
    hook,
    hookRewindsClock: hook && false, // What the configuration says of its own hook does not hold for another.
    timeouts: { requestMs: flags.timeout, deadlineMs: flags.deadline },
    rate: flags.rate,
    options: { si: flags.si },
  };
}
