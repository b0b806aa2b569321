/** Where an example ends. Each function takes the text from a possible start, and gives a length, or 0 for no example. */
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
  belongs: (line: string) => boolean,
  neutral: (line: string, next: string) => boolean,
): number {
  const lines = text.split('\n');
  let [offset, length] = [0, 0];
  for (const [index, line] of lines.entries()) {
    if (line.trim() && belongs(line)) length = offset + line.length;
    else if (line.trim() && !neutral(line, lines[index + 1] ?? '')) break;
    offset += line.length + 1;
  }
  return length;
}

function closesUnopened(tokens: Token[]): boolean {
  let depth = 0;
  return tokens.some(({ type }) => (depth += type === 'start' ? 1 : type === 'end' ? -1 : 0) < 0);
}

export function xmlExtent(rest: string, code: boolean): number {
  if (!/^<(?:\?xml\s|!--|!DOCTYPE|\/?[\p{L}_])/iu.test(rest) || /^<(?:https?|mailto|urn):/.test(rest)) return 0;
  const following = rest.slice(1).search(/^\s*<\?xml\s/im);
  const text = following < 0 ? rest : rest.slice(0, following + 1);
  const declared = DECLARATION.test(text);
  const tokens: Token[] = [];
  let [root, last]: (Token | undefined)[] = [];
  let depth = 0;
  for (const token of tokensOf(text)) {
    if (!root && token.type === 'text' && token.raw.trim() && !declared) return 0;
    if (token.name) root ??= token;
    if (root) tokens.push(token);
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
    (line) => /^\s*<|>\s*$/.test(line) || isElision(line),
    (line) => /=\s*["'“]|^\s*\S+\s*$/.test(line),
  );
  const closes = tokens.some(({ type, end }) => type === 'end' && end <= length);
  return root.type === 'start' && (declared || (nested && (evident || closes))) ? length : 0;
}

export function jsonExtent(text: string, code: boolean): number {
  const start = /^(?:\[\s*)*(?:\{\s*(?:(?:…|\.{3}),?\s*)?(?:["“”'‘]|\w+\s*:|\/[/*])|\[\s*(?:["“”]|-?\d+\s*,))/;
  if (!start.test(text)) return 0;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:\\.|[^"\\\n])*"|[“”][^"“”\n]*["“”]|[[\]{}]/g)) {
    if (token.length === 1) depth += '[{'.includes(token) ? 1 : -1;
    if (depth > 0) continue;
    // In prose, [12, 13] cites two references.
    const isExample = code || (ENDS_LINE.test(text.slice(index + 1)) && /["“”'‘]/.test(text.slice(0, index)));
    return isExample ? index + 1 : 0;
  }
  if (code) return text.trimEnd().length;
  return runOfLines(
    text,
    (line) => /^\s*[[\]{}"“”\d]/.test(line) || isElision(line),
    () => false,
  );
}

export function openApiExtent(text: string, code: boolean, indent: number): number {
  if (code && YAML_TOP.test(text) && OPENAPI.test(text)) return text.trimEnd().length;
  if (!OPENAPI.test(text.split('\n', 1)[0] ?? '')) return 0;
  const nested = (line: string): boolean => line.search(/\S/) > indent;
  const belongs = (line: string): boolean =>
    nested(line) || isElision(line) || (YAML_TOP.test(line.trimStart()) && !line.startsWith('#'));
  // A page may wrap a long line back to the margin.
  const length = runOfLines(
    text,
    belongs,
    (line, next) => line.startsWith('#') || (nested(next) && /^\s+(- |\S+:)/.test(next)),
  );
  return text.slice(0, length).includes('\n') ? length : 0;
}
