import type { Command } from 'commander';
import { plural, printable, qualified, STAND_INS_HEADING, standInLines } from '../runner/basics.js';
import type { Verification } from '../runner/index.js';
import { examples } from './flags.js';
import { printJson } from './terminal.js';

const UNCOVERED_SHOWN = 10;

function coverageLines(uncovered: readonly string[], wholeFolder: boolean | undefined): string[] {
  if (wholeFolder !== undefined) return [];
  const rest = uncovered.length - UNCOVERED_SHOWN;
  return [
    'This statement is from an earlier release. It covers only the reports and the evidence, and does not list stand-ins.',
    ...uncovered
      .slice(0, UNCOVERED_SHOWN)
      .map((path) => `  Not covered, so it may have been added or changed: ${path}`),
    ...(rest > 0 ? [`  and ${rest} more, which --json lists`] : []),
  ];
}

function linesOf({ intact, problems, uncovered, signer, statement }: Verification, pinned: boolean): string[] {
  if (!intact || !statement) return ['Not intact:', ...problems.map((problem) => `  ${problem}`)];
  const { organisation, product, version, verdict, claim, evidence } = statement;
  const standIns = standInLines(statement).map((line) => `  ${line}`);
  const trust = pinned
    ? 'the key that you expected'
    : 'which anyone could have made: pin the key that you expect with --key';
  return [
    `Intact: ${plural(Object.keys(evidence).length, 'file')} match the statement.`,
    ...coverageLines(uncovered, statement.wholeFolder),
    `Subject: ${[organisation, product, version].filter(Boolean).join(', ') || 'not named'}`,
    `Verdict: ${qualified(verdict, { ...statement, suites: statement.specifications })}. ${claim.conformant ? 'Conformance is claimed.' : `No conformance is claimed: ${claim.obstacles.join('; ')}.`}`,
    ...(standIns.length > 0 ? [`${STAND_INS_HEADING}:`, ...standIns] : []),
    signer
      ? `Signed by ${signer}, ${trust}.`
      : 'It is not signed, so whoever changed a file could have changed the statement too.',
    'A signature shows who made the claim, not that it is true.',
  ];
}

export function addVerify(program: Command): void {
  program
    .command('verify')
    .description('check that no file was changed, added or removed, and who signed them')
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
