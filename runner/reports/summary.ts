import { plural } from '../../formats/text.js';
import type { CheckResult, Status } from '../../suites/harness/outcome.js';
import type { BaselineResult } from '../baseline.js';
import { countStatuses, type Results } from '../results.js';
import { claimSentence, productName, qualified, STAND_INS_HEADING, standInLines } from './claim.js';
import { codeBlock, escapeMarkdown as text, table } from './markdown.js';
import { byCause, figures, tally } from './wording.js';

const PROBLEMS: [Status, string][] = [
  ['fail', 'Failed'],
  ['error', 'Errors in Plumbline'],
  ['blocked', 'Blocked'],
  ['warn', 'Warnings'],
];

function part(title: string, blocks: string[]): string[] {
  return blocks.length > 0 ? [`## ${title}`, ...blocks] : [];
}

function bullets(items: string[]): string[] {
  return items.length > 0 ? [items.map((item) => `- ${item}`).join('\n')] : [];
}

function problem({ id, level, clause, statement, message, curl }: CheckResult): string[] {
  const reproduction = curl
    ? [codeBlock(curl, 'sh'), `[Every request and response](evidence/${id}/exchanges.txt)`]
    : [];
  return [`### ${id}`, `**${level}**, ${text(clause)}: ${text(statement)}`, text(message), ...reproduction];
}

function causes(checks: readonly CheckResult[], status: Status): string[] {
  const ids = (group: CheckResult[]): string => group.map(({ id }) => `\`${id}\``).join(', ');
  return bullets(byCause(checks, status).map(([message, group]) => `${text(message)}: ${ids(group)}`));
}

function baselineOutcome({ file, known, unexpected, fixed, unknown, updated }: BaselineResult): string[] {
  const differences = [
    ...unexpected.map((id) => `New failure: ${text(id)}`),
    ...fixed.map((id) => `No longer fails: ${text(id)}`),
    ...unknown.map((id) => `Names no check: ${text(id)}`),
  ];
  const comparison = differences.length > 0 ? 'does not match' : 'matches';
  return [
    `${text(file)} ${updated ? 'was updated to match' : comparison} this run. A baseline never changes the verdict.`,
    ...bullets([...differences, ...known.map(({ id, reason }) => `Known failure: ${text(id)} (${text(reason)})`)]),
  ];
}

export function summaryMarkdown(results: Results): string {
  const { verdict, suites, checks, filteredOut, notCovered, leftovers } = results;
  const rows = suites.map(({ id, target, profile }) => {
    return [id, text(target), profile, tally(countStatuses(checks.filter(({ suite }) => suite === id)))];
  });
  const notes = [
    ...(results.interrupted ? ['The run was interrupted.'] : []),
    ...(results.readOnly ? ['The run was read-only.'] : []),
    ...(filteredOut.length > 0 ? [`The selection left out ${plural(filteredOut.length, 'check')}.`] : []),
    ...suites.filter(figures).map((suite) => `${suite.id}: ${text(figures(suite))}`),
    ...[...suites, ...checks].flatMap(({ id, notes = [] }) => notes.map((note) => `${id}: ${text(note)}`)),
  ];
  const blocks = [
    `# Plumbline: ${qualified(verdict, results)}`,
    ...[text(productName(results))].filter(Boolean),
    claimSentence(results),
    ...bullets(results.claim.obstacles.map(text)),
    `${tally(results.counts)}. Run ${results.runId} of ${results.startedAt}, by Plumbline ${results.plumbline}.`,
    table(['Suite', 'Target', 'Profile', 'Checks'], rows),
    ...bullets(notes),
    ...part(STAND_INS_HEADING, bullets(standInLines(results).map(text))),
    ...part('Baseline', results.baseline ? baselineOutcome(results.baseline) : []),
    ...(checks.some(({ curl }) => curl)
      ? ['Run a command above from this folder, with your credentials put back.']
      : []),
    ...PROBLEMS.flatMap(([status, title]) =>
      part(title, checks.filter((each) => each.status === status).flatMap(problem)),
    ),
    ...part('Left on the target', bullets(leftovers.map(({ what, reason }) => `${text(what)}: ${text(reason)}`))),
    ...part('Untested', causes(checks, 'untested')),
    ...part('Not applicable', causes(checks, 'not-applicable')),
    ...part(
      'Not covered',
      bullets(notCovered.map((each) => `\`${each.requirement}\`: ${text(each.statement)} (${text(each.reason)})`)),
    ),
  ];
  return `${blocks.join('\n\n')}\n`;
}
