import { element, toXmlDocument, type XmlElement } from '../../formats/xml/index.js';
import { breaksRun, type CheckResult } from '../../suites/harness/outcome.js';
import type { Results } from '../results.js';
import { explanation } from './wording.js';

/** JUnit has no warning, so a warning passes and says why in its output. The failures are what makes a run exit 1. */
function kindOf(check: CheckResult): 'failure' | 'error' | 'skipped' | undefined {
  if (check.status === 'error') return 'error';
  if (breaksRun(check)) return 'failure';
  return check.status === 'pass' || check.status === 'warn' ? undefined : 'skipped';
}

function property(name: string, value: string): XmlElement {
  return element('property', { name, value });
}

function testCase(check: CheckResult): XmlElement {
  const { id, suite, status, message, durationMs } = check;
  const kind = kindOf(check);
  const details = explanation(check).join('\n');
  return element(
    'testcase',
    { name: id, classname: suite, time: durationMs / 1000 },
    kind === 'skipped' && element(kind, { message: `${status}: ${message}` }),
    (kind === 'failure' || kind === 'error') && element(kind, { message, type: status }, details),
    status === 'warn' && element('system-out', {}, `warn\n${details}`),
  );
}

function totals(checks: readonly CheckResult[]): Record<string, number> {
  const count = (kind: string): number => checks.filter((check) => kindOf(check) === kind).length;
  const time = checks.reduce((sum, { durationMs }) => sum + durationMs, 0) / 1000;
  return { tests: checks.length, failures: count('failure'), errors: count('error'), skipped: count('skipped'), time };
}

export function junitXml({ suites, checks, verdict, notCovered, startedAt, standIns = [] }: Results): string {
  const testSuites = suites.map(({ id, target, profile, notes }) => {
    const own = checks.filter(({ suite }) => suite === id);
    const properties = [
      property('verdict', verdict),
      property('target', target),
      property('profile', profile),
      ...standIns
        .filter(({ suite }) => suite === id)
        .map(({ name, description }) => property(`stand-in: ${name}`, description)),
      ...notes.map((note, index) => property(`note ${index + 1}`, note)),
      ...notCovered
        .filter(({ requirement }) => requirement.startsWith(`${id}:`))
        .map(({ requirement, reason }) => property(`not covered: ${requirement}`, reason)),
    ];
    const attributes = { name: id, timestamp: startedAt, ...totals(own) };
    return element('testsuite', attributes, element('properties', {}, properties), own.map(testCase));
  });
  const { skipped: _skipped, ...overall } = totals(checks); // Jenkins's schema allows it only on a testsuite.
  return toXmlDocument(element('testsuites', { name: 'Plumbline', ...overall }, testSuites));
}
