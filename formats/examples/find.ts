/** Separates the XML, JSON and OpenAPI examples of a passage from the text around them. */
import { lineEnds } from './elision.js';
import { jsonExtent, openApiExtent, xmlExtent } from './extents.js';
import type { Line, Passage } from './model.js';

export interface Example {
  syntax: 'xml' | 'json' | 'yaml';
  lines: Line[];
}

/** An example begins a line, a table cell or a span of code, or follows a colon. A declaration begins one anywhere. */
const START = /(?<=^[ \t]*|[\t`|:] {0,8})[<[{]|<\?xml\s|(?<=^[ \t]*)["']?[a-zA-Z]+["']?:(?=\s)/gm;

export function findExamples({ code, lines }: Passage): { examples: Example[]; remainder: Line[] } {
  const text = lines.map((line) => line.text).join('\n');
  const examples: Example[] = [];
  let [around, done, row] = ['', 0, 0];
  for (const { 0: first, index } of text.matchAll(START)) {
    if (index < done) continue;
    const before = text.slice(text.lastIndexOf('\n', index) + 1, index);
    const span = !code && before.endsWith('`') ? text.indexOf('`', index) : -1;
    const rest = text.slice(index, span < 0 ? undefined : span);
    const syntax = first.startsWith('<') ? 'xml' : /^[[{]/.test(first) ? 'json' : 'yaml';
    const length = { xml: xmlExtent, json: jsonExtent, yaml: openApiExtent }[syntax](rest, code, before.length);
    if (length === 0) continue;
    const body = rest.slice(0, length);
    row += lineEnds(text.slice(done, index)).length;
    const margin = new RegExp(`^[ \\t]{0,${syntax === 'yaml' ? before.length : 0}}`);
    const own = body
      .split('\n')
      .map((each, at) => ({ text: each.replace(margin, ''), number: lines[row + at]?.number ?? 0 }));
    examples.push({ syntax, lines: own });
    row += own.length - 1;
    around += text.slice(done, index) + lineEnds(body);
    done = index + length;
  }
  const left = (around + text.slice(done)).split('\n');
  return { examples, remainder: lines.map(({ number }, at) => ({ text: left[at] ?? '', number })) };
}
