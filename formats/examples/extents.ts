/** Where an example ends. Each function takes the text from a possible start, and gives a length, or 0 for no example. */
import type { Step } from '../limits/prose.js';
import { isElision } from './elision.js';
import { tokensOf, type Token } from './xml-tokens.js';

const DECLARATION = /^<\?xml\s/i;
const ENDS_LINE = /^[ .,;]*(?:[\n\t`|]|$)/;
const OPENAPI = /^[ \t]*["']?(?:openapi|swagger)["']?: *["'“‘]?\d/m;
const YAML_TOP =
  /^(?:- |#|(?:openapi|swagger|info|servers|paths|components|security|tags|externalDocs|webhooks|jsonSchemaDialect|host|basePath|schemes|consumes|produces|definitions|parameters|responses|securityDefinitions|x-[\w-]+):)/;

/** The length up to the last line that `belongs`, with nothing before it but such lines and ones that are `neutral`. */
function runOfLines(
  text: string,
  step: Step,
  belongs: (line: string) => boolean,
  neutral: (line: string, next: string) => boolean,
): number {
  const lineAt = (offset: number): string => {
    const end = text.indexOf('\n', offset);
    return text.slice(offset, end < 0 ? undefined : end);
  };
  let length = 0;
  for (let offset = 0; offset < text.length;) {
    const line = lineAt(offset);
    step(line.length);
    if (line.trim() && belongs(line)) length = offset + line.length;
    else if (line.trim() && !neutral(line, lineAt(offset + line.length + 1))) break;
    offset += line.length + 1;
  }
  return length;
}

function closesUnopened(tokens: Token[]): boolean {
  let depth = 0;
  return tokens.some(({ type }) => (depth += type === 'start' ? 1 : type === 'end' ? -1 : 0) < 0);
}

/** Text follows the start tag, and no end tag follows the text: a name in prose, with no need to read on. */
function isMention([root, inside, next]: Token[]): boolean {
  if (!root || !next || inside?.type !== 'text' || /\bxmlns\b/.test(root.attributes)) return false;
  const closes = next.type === 'end' && next.name === root.name;
  return !closes && inside.raw.trim() !== '' && !isElision(inside.raw);
}

export function xmlExtent(text: string, code: boolean, step: Step): number {
  if (!/^<(?:\?xml\s|!--|!DOCTYPE|\/?[\p{L}_])/iu.test(text) || /^<(?:https?|mailto|urn):/.test(text)) return 0;
  const declared = DECLARATION.test(text);
  const tokens: Token[] = [];
  let [root, last]: (Token | undefined)[] = [];
  let depth = 0;
  for (const token of tokensOf(text)) {
    step(token.raw.length);
    if (!root && token.type === 'text' && token.raw.trim() && !declared) return 0;
    if (token.name) root ??= token;
    if (root) tokens.push(token);
    if (tokens.length === 3 && !code && !declared && isMention(tokens)) return 0;
    if (last || token.name !== root?.name) continue;
    depth += token.type === 'start' ? 1 : token.type === 'end' ? -1 : 0;
    if (depth <= 0) last = token;
    if (last && !code) break;
  }
  if (!root) return code && declared ? text.trimEnd().length : 0;
  const evident = declared || /\bxmlns\b/.test(root.attributes);
  if (code) {
    if (last && !closesUnopened(tokens)) return last.end;
    return evident || tokens.some(({ type }) => type === 'end') ? text.trimEnd().length : 0;
  }
  // Prose may begin with the name of an element, and Markdown may hold HTML.
  if (
    !evident &&
    /^(a|b|i|p|br|hr|em|img|div|span|code|su[bp]|[uo]l|li|t[rdh]|table|h\d|strong|details|summary|center)$/.test(
      root.name,
    )
  )
    return 0;
  const inside = tokens[1]?.type === 'text' ? tokens[1].raw : '';
  const nested = !inside.trim() || isElision(inside);
  if (last && root.type !== 'end') {
    const whole =
      root.type === 'empty'
        ? root.attributes.includes('=')
        : nested || (tokens.length === 3 && !/^\s+\S.*\s/.test(inside));
    return declared || ((evident || whole) && ENDS_LINE.test(text.slice(last.end))) ? last.end : 0;
  }
  const length = runOfLines(
    text,
    step,
    (line) => /^\s*<|>\s*$/.test(line) || isElision(line),
    (line) => /=\s*["'“]|^\s*\S+\s*$/.test(line),
  );
  const closes = tokens.some(({ type, end }) => type === 'end' && end <= length);
  return root.type === 'start' && (declared || (nested && (evident || closes))) ? length : 0;
}

export function jsonExtent(text: string, code: boolean, step: Step): number {
  const start = /^(?:\[\s*){0,16}(?:\{\s*(?:(?:…|\.{3}),?\s*)?(?:["“”'‘]|\w+\s*:|\/[/*])|\[\s*(?:["“”]|-?\d+\s*,))/;
  if (!start.test(text)) return 0;
  let [depth, previous] = [0, 0];
  for (const { 0: token, index } of text.matchAll(/"(?:\\.|[^"\\\n])*"|[“”][^"“”\n]*["“”]|[[\]{}]/g)) {
    step(index - previous);
    previous = index;
    if (token.length === 1) depth += '[{'.includes(token) ? 1 : -1;
    if (depth > 0) continue;
    // In prose, [12, 13] cites two references.
    const isExample = code || (ENDS_LINE.test(text.slice(index + 1)) && /["“”'‘]/.test(text.slice(0, index)));
    return isExample ? index + 1 : 0;
  }
  if (code) return text.trimEnd().length;
  return runOfLines(
    text,
    step,
    (line) => /^\s*[[\]{}"“”\d]/.test(line) || isElision(line),
    () => false,
  );
}

export function openApiExtent(text: string, code: boolean, step: Step, indent: number): number {
  if (code && YAML_TOP.test(text) && OPENAPI.test(text)) return text.trimEnd().length;
  if (!OPENAPI.test(text.split('\n', 1)[0] ?? '')) return 0;
  const nested = (line: string): boolean => line.search(/\S/) > indent;
  const belongs = (line: string): boolean =>
    nested(line) || isElision(line) || (YAML_TOP.test(line.trimStart()) && !line.startsWith('#'));
  // A page may wrap a long line back to the margin.
  const length = runOfLines(
    text,
    step,
    belongs,
    (line, next) => line.startsWith('#') || (nested(next) && /^\s+(- |\S+:)/.test(next)),
  );
  return text.slice(0, length).includes('\n') ? length : 0;
}
