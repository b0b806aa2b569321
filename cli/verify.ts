import type { Command } from 'commander';
import { plural, printable } from '../runner/basics.js';
import type { Verification } from '../runner/index.js';
import { examples } from './flags.js';
import { printJson } from './terminal.js';

function linesOf({ intact, problems, signer, statement }: Verification, pinned: boolean): string[] {
  if (!intact || !statement) return ['Not intact:', ...problems.map((problem) => `  ${problem}`)];
  const { organisation, product, version, verdict, claim, evidence } = statement;
  const trust = pinned
    ? 'the key that you expected'
    : 'which anyone could have made: pin the key that you expect with --key';
  return [
    `Intact: ${plural(Object.keys(evidence).length, 'file')} match the statement.`,
    `Subject: ${[organisation, product, version].filter(Boolean).join(', ') || 'not named'}`,
    `Verdict: ${verdict}. ${claim.conformant ? 'Conformance is claimed.' : `No conformance is claimed: ${claim.obstacles.join('; ')}.`}`,
    signer
      ? `Signed by ${signer}, ${trust}.`
      : 'It is not signed, so whoever changed a file could have changed the statement too.',
    'A signature shows who made the claim, not that it is true.',
  ];
}

export function addVerify(program: Command): void {
  program
    .command('verify')
    .description('check that no result or evidence file was changed, and who signed them')
    .argument('<dir>', 'a report folder')
    .option('--key <key>', 'require this signer: a public key or certificate (PEM), or a sha256: fingerprint')
    .option('--json', 'print the outcome as JSON')
    .addHelpText('after', examples('plumbline verify plumbline-report --key vendor.pub'))
    .action(async (folder: string, { key, json }: { key?: string; json?: boolean }) => {
      const verification = (await import('../runner/certification/verify.js')).verify(folder, { key });
      if (json) printJson(verification);
      else
        for (const line of linesOf(verification, key !== undefined)) console.log(printable(line).replaceAll('\n', ' '));
      process.exitCode = verification.intact ? 0 : 1;
    });
}
