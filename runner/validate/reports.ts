import { isAbsolute, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { withUserPath, writeAtomically } from '../../formats/files.js';
import { element, toXmlDocument, type XmlElement } from '../../formats/xml/index.js';
import { packageVersion } from '../../schemas/index.js';
import type { FileReport, Validation } from './index.js';

function uriOf(path: string): string {
  return isAbsolute(path) ? pathToFileURL(path).href : path.split(sep).map(encodeURIComponent).join('/');
}

/** SARIF 2.1.0, which code hosts show beside the source. */
export function sarif({ files }: Validation): string {
  const results = files.flatMap(({ path, place, findings }) =>
    findings.map(({ rule, level, line, message, hint }) => ({
      ruleId: rule,
      level,
      message: { text: [place && `${place}:`, message, hint].filter(Boolean).join(' ').replace(/[[\]]/g, '\\$&') },
      locations: [
        {
          physicalLocation: {
            artifactLocation: { uri: uriOf(path) },
            region: line > 0 ? { startLine: line } : undefined,
          },
        },
      ],
    })),
  );
  const rules = [...new Set(results.map(({ ruleId }) => ruleId))].map((id) => ({ id }));
  const runs = [{ tool: { driver: { name: 'Plumbline', version: packageVersion, rules } }, results }];
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs }, null, 2)}\n`;
}

function testCase({ path, line: start, kind, valid, findings }: FileReport): XmlElement {
  const text = findings
    .map(({ line, level, message, rule }) => `${path}:${line}: ${level}: ${message} [${rule}]`)
    .join('\n');
  const first = findings.find(({ level }) => level === 'error');
  const body = valid
    ? text !== '' && element('system-out', {}, text)
    : element('failure', { message: first?.message, type: first?.rule }, text);
  return element('testcase', { name: start === undefined ? path : `${path}:${start}`, classname: kind }, body);
}

/** A test case for each file or example. */
export function junit({ files }: Validation): string {
  const totals = { tests: files.length, failures: files.filter(({ valid }) => !valid).length, errors: 0 };
  return toXmlDocument(
    element('testsuites', totals, element('testsuite', { name: 'plumbline validate', ...totals }, files.map(testCase))),
  );
}

export function save(path: string, report: string): void {
  withUserPath(`write ${path}`, () => writeAtomically(path, report));
}
