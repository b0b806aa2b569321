/** Reports the slips in a JSON example whose meaning is plain, and puts them right so that judging can go on. */
import { error, type Finding } from '../judging/finding.js';
import { ELISION, hasElision, isElision, lineEnds } from './elision.js';
import type { Mended } from './model.js';

const TOKEN = new RegExp(
  [
    String.raw`"[^"“”\\\n]*”(?=\s*[:,\]}])`,
    String.raw`"(?:\\.|[^"\\\n])*"`,
    String.raw`[“”„][^"“”\n]*["“”]|['‘][^'’\n]*['’]`,
    String.raw`//.*|/\*[^]*?\*/`,
    ELISION,
    String.raw`\s+|[\w.+-]+|[^]`,
  ].join('|'),
  'giu',
);

export function mendJson(source: string): Mended {
  const findings: Finding[] = [];
  const elided: NonNullable<Mended['elided']> = [];
  const pieces: string[] = [];
  const closers: string[] = [];
  let [line, lastLine, last, name] = [1, 1, -1, ''];
  let [partial, afterElision] = [false, false];
  const once = (at: number, message: string, hint: string): void => {
    if (!findings.some((each) => each.message === message)) findings.push(error('json-syntax', at, message, hint));
  };
  const put = (token: string): void => {
    const previous = pieces[last] ?? '[';
    const ended = !/^[[{:,]$/.test(previous);
    if (token === ',' && afterElision && !ended) return;
    if (/^[\]}]$/.test(token)) {
      closers.pop();
      if (previous === ',') pieces[last] = '';
      if (previous === ',' && !afterElision) once(lastLine, 'A comma comes before a closing bracket.', 'Remove it.');
    } else if (ended && /^["[{]/.test(token) && (afterElision || line > lastLine)) {
      if (!afterElision) findings.push(error('json-syntax', lastLine, 'A comma is missing at the end of the line.'));
      pieces.push(',');
    }
    if (token === ':') name = previous.slice(1, -1);
    if (/^[[{]$/.test(token)) closers.push(token === '[' ? ']' : '}');
    [last, lastLine] = [pieces.push(token) - 1, line];
    if (token !== ',') afterElision = false;
  };
  for (const [token] of source.matchAll(TOKEN)) {
    if (isElision(token)) {
      if (pieces[last] === ':') {
        elided.push({ line, name });
        put(token.startsWith('[') ? '[]' : 'null');
      } else if (last < 0) put('[');
      partial = afterElision = true;
    } else if (/^\/[/*]/.test(token)) {
      if (hasElision(token)) partial = afterElision = true;
      else once(line, 'JSON has no comments.', 'Move the remark into the text around the example.');
      pieces.push(lineEnds(token));
    } else if (/^["“”„'‘]./.test(token)) {
      const straight = /^".*"$/.test(token);
      const quotes = token.startsWith("'") ? 'single' : 'curly';
      if (!straight)
        once(line, `A string is in ${quotes} quotes.`, 'Use straight double quotes all through the example.');
      if (hasElision(token)) elided.push({ line, name: pieces[last] === ':' ? name : '' });
      put(straight ? token : `"${token.slice(1, -1).replaceAll('"', '\\"')}"`);
    } else if (token.trim()) put(token);
    else pieces.push(token);
    line += lineEnds(token).length;
  }
  if (afterElision) for (const closer of [...closers].reverse()) put(closer);
  return { text: pieces.join(''), findings, partial, elided };
}
