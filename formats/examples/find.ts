/** Separates the XML, JSON and OpenAPI examples of a passage from the text around them. */
import type { Step } from '../limits/prose.js';
import { lineEnds } from './elision.js';
import { jsonExtent, openApiExtent, xmlExtent } from './extents.js';
import type { Line, Passage } from './model.js';

export interface Example {
  syntax: 'xml' | 'json' | 'yaml';
  lines: Line[];
}

/** An example begins a line, a table cell or a span of code, or follows a colon. A declaration begins one anywhere. */
const START = /(?=[<[{])(?<=^[ \t]*|[\t`|:] {0,8}).|<\?xml\s|(?=["'a-zA-Z])(?<=^[ \t]*)["']?[a-zA-Z]+["']?:(?=\s)/gm;

/** An XML example ends before a line that begins with a declaration. */
const DECLARATION = /(?=<\?xml\s)(?<=^[ \t]*)/gim;

export function findExamples({ code, lines }: Passage, step: Step): { examples: Example[]; remainder: Line[] } {
  const text = lines.map((line) => line.text).join('\n');
  const examples: Example[] = [];
  const declarations = [...text.matchAll(DECLARATION)].map(({ index }) => index).reverse();
  let [around, done, row] = ['', 0, 0];
  for (const { 0: first, index } of text.matchAll(START)) {
    if (index < done) continue;
    const before = text.slice(text.lastIndexOf('\n', index) + 1, index);
    step(before.length / 16);
    while ((declarations.at(-1) ?? Infinity) <= index) declarations.pop();
    const span = !code && before.endsWith('`') ? text.indexOf('`', index) : -1;
    const syntax = first.startsWith('<') ? 'xml' : /^[[{]/.test(first) ? 'json' : 'yaml';
    const end = Math.min(span < 0 ? Infinity : span, (syntax === 'xml' ? declarations.at(-1) : undefined) ?? Infinity);
    const rest = text.slice(index, end);
    const length = { xml: xmlExtent, json: jsonExtent, yaml: openApiExtent }[syntax](rest, code, step, before.length);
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
