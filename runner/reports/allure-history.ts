/** The trend's memory. It outlives a run and anyone may have edited it, so only the fields that we know reach Allure. */
import { readFileSync } from 'node:fs';
import { boundedJson } from '../../formats/limits/json.js';

export const HISTORY_FILE = 'allure-history.jsonl';
const RUNS_KEPT = 20;
const STATUS = /^(passed|failed|broken|skipped|unknown)$/;

type Fields = Record<string, unknown>;

function testOf([historyId, fields]: [string, Fields]): [string, Fields] {
  const { id, name, status, start, stop, duration } = fields;
  if (!STATUS.test(String(status))) throw new Error('not a status');
  const times = { start: Number(start) || 0, stop: Number(stop) || 0, duration: Number(duration) || 0 };
  const names = { id: String(id), name: String(name), historyId, environment: 'default' };
  return [historyId, { ...names, status: String(status), ...times, labels: [], url: '' }];
}

/** Nothing for a damaged line. A target's text is not carried into later runs. */
function runOf(line: string): string[] {
  try {
    const { uuid, name, timestamp, testResults } = boundedJson(line) as Fields;
    if (typeof uuid !== 'string' || typeof name !== 'string' || typeof timestamp !== 'number') return [];
    const tests = Object.fromEntries(Object.entries(testResults as Record<string, Fields>).map(testOf));
    const run = { uuid, name, timestamp, knownTestCaseIds: [], testResults: tests, metrics: {}, url: '' };
    return [`${JSON.stringify(run)}\n`];
  } catch {
    return [];
  }
}

/** The latest sound runs of a history file, one a line. */
export function soundHistory(file: string): string {
  try {
    return readFileSync(file, 'utf8').split('\n').flatMap(runOf).slice(-RUNS_KEPT).join('');
  } catch {
    return '';
  }
}
