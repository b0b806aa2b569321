/** Steps over elisions and wrapped lines in a YAML example. Any other slip is left for the parser to report. */
import { parseDocument } from 'yaml';
import { error, type Finding } from '../judging/finding.js';
import { yamlExcess } from '../limits/yaml.js';
import { lineAt } from '../text.js';
import { isElision } from './elision.js';
import type { Mended } from './model.js';

const MOST_MENDS = 100;
const MOST_REREAD = 1_000_000;
const STRUCTURE = /^\s*(?:-(?:\s|$)|#|\S+:(?:\s|$))/;

export function mendYaml(source: string): Mended {
  const lines = source
    .split('\n')
    .map((line) => (isElision(line.replace(/^\s*[-#] /, '')) ? '' : line.replace(/: +(?:…|\.{3})$/, ': {}')));
  const partial = lines.join('\n') !== source;
  const findings: Finding[] = [];
  if (yamlExcess(source)) return { text: source, findings, partial };
  // Each mend costs a parse of the whole.
  while (findings.length < MOST_MENDS && findings.length * source.length <= MOST_REREAD) {
    const whole = lines.join('\n');
    const [slip] = parseDocument(whole, { prettyErrors: false }).errors;
    const first = slip && lineAt(whole, slip.pos[0]);
    if (first === undefined || findings.some(({ line }) => line >= first)) break;
    const [previous = '', text = ''] = [lines[first - 2], lines[first - 1]];
    if (STRUCTURE.test(text) || text.search(/\S/) > previous.search(/\S/)) break;
    findings.push(
      error(
        'yaml-syntax',
        first,
        'This line continues the one before, but is not indented below it.',
        'Join the two lines, or indent this one further.',
      ),
    );
    lines[first - 1] = ' '.repeat(previous.search(/[^\s-]|$/) + 2) + text.trim();
  }
  return { text: lines.join('\n'), findings, partial };
}
