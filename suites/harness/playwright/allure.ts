import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Attachment, Status as AllureStatus, TestResult } from 'allure-js-commons';
import { element, toXml } from '../../../formats/xml/index.js';
import type { Outcome, Status } from '../outcome.js';
import { clauseOf, type Level, type Requirement } from '../requirement.js';
import { transcript, type Exchange } from '../transport/exchange.js';
import { readOutcome } from './plan.js';

/** Allure has five statuses to our seven; the tag and the message give the exact one. */
const STATUS: Record<Status, `${AllureStatus}`> = {
  pass: 'passed',
  fail: 'failed',
  warn: 'broken',
  blocked: 'broken',
  error: 'broken',
  untested: 'skipped',
  'not-applicable': 'skipped',
};
const SEVERITY: Record<Level, string> = { MUST: 'critical', SHOULD: 'normal', MAY: 'minor' };

function descriptionOf(requirements: readonly Requirement[], { result, omitted }: Outcome): string {
  const clauses = requirements.map((each) =>
    element('p', {}, element('strong', {}, `${each.level}, ${clauseOf(each)}`), element('br'), each.statement),
  );
  const standIns = (result.standIns ?? []).map(
    (name) => `Judged against our stand-in, not an official schema: ${name}`,
  );
  const notes = [
    ...standIns,
    ...(result.notes ?? []),
    ...(omitted > 0 ? [`${omitted} further requests are not shown.`] : []),
  ];
  return toXml(
    element(
      'div',
      {},
      clauses,
      notes.map((note) => element('p', {}, note)),
    ),
  );
}

/** Written here because Allure's own writer syncs every file to disk, and the workers wait while it does. */
function attachmentOf(exchange: Exchange, resultsDir: string): Attachment {
  const { method, url } = exchange.request;
  const source = `${randomUUID()}-attachment.txt`;
  writeFileSync(join(resultsDir, source), transcript(exchange));
  const name = `${method} ${URL.parse(url)?.pathname ?? url} → ${exchange.response?.status ?? 'no answer'}`;
  return { name, source, type: 'text/plain' };
}

function enrich(test: TestResult, known: readonly Requirement[], resultsDir: string): void {
  const outcome = readOutcome(test.name ?? '');
  if (!outcome) return;
  const { id, status, level, message, curl } = outcome.result;
  const requirements = outcome.result.requirements.flatMap((wanted) => known.filter((each) => each.id === wanted));
  test.status = STATUS[status] as AllureStatus;
  test.statusDetails = status === 'pass' ? {} : { message: `${status}: ${message}`, trace: curl };
  test.fullName = id;
  test.testCaseId = test.historyId = createHash('sha256').update(id).digest('hex');
  test.titlePath = [];
  test.parameters = [];
  test.steps = [];
  mkdirSync(resultsDir, { recursive: true });
  test.attachments = outcome.exchanges.map((exchange) => attachmentOf(exchange, resultsDir));
  test.descriptionHtml = descriptionOf(requirements, outcome);
  test.labels = [
    { name: 'parentSuite', value: requirements[0]?.document ?? '' },
    { name: 'suite', value: requirements[0]?.section ?? '' },
    { name: 'severity', value: SEVERITY[level] },
    { name: 'tag', value: level },
    { name: 'tag', value: status },
    ...requirements.map((each) => ({ name: 'requirement', value: each.id })),
  ];
}

/** Options for allure-playwright that give each result its clause and level, and file it under its specification and section. */
export function allureOptions(resultsDir: string, requirements: readonly Requirement[]): object {
  const listener = { beforeTestResultWrite: (test: TestResult) => enrich(test, requirements, resultsDir) };
  return { resultsDir, detail: false, suiteTitle: false, listeners: [listener] };
}
