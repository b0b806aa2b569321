import { MOST_DEPTH, MOST_MESSAGE_NODES, refuseExcess, tooDeep, tooMany, type Excess } from './bounds.js';

const [QUOTE, BACKSLASH, COMMA, SLASH, BRACKET, BRACE, END_BRACKET, END_BRACE] = Buffer.from('"\\,/[{]}');
const COMMENT_ENDS: Partial<Record<string, RegExp>> = { '/': /[\r\n]/g, '*': /\*\//g };

/** The offset of the last character of a comment that starts here. */
function endOfComment(text: string, at: number): number {
  const end = COMMENT_ENDS[text.charAt(at + 1)];
  if (!end) return at;
  end.lastIndex = at + 2;
  return end.test(text) ? end.lastIndex - 1 : text.length;
}

/** Which limit JSON passes, and where. It holds up to the first syntax error, so a parser must stop there. */
export function jsonExcess(text: string, mostValues: number): (Excess & { offset: number }) | undefined {
  let [values, depth] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      for (let next; ++at < text.length && (next = text.charCodeAt(at)) !== QUOTE;) if (next === BACKSLASH) at++;
    } else if (code === SLASH) at = endOfComment(text, at);
    else if (code === END_BRACKET || code === END_BRACE) depth--;
    else if (code === COMMA || code === BRACKET || code === BRACE) {
      if (code !== COMMA && ++depth > MOST_DEPTH) return { ...tooDeep(MOST_DEPTH), offset: at };
      if (++values > mostValues) return { ...tooMany(mostValues, 'values'), offset: at };
    }
  }
  return undefined;
}

/** `JSON.parse` for text that we did not write. Beyond the limits it throws `LimitError`. */
export function boundedJson(text: string, mostValues = MOST_MESSAGE_NODES): unknown {
  refuseExcess(jsonExcess(text, mostValues));
  return JSON.parse(text);
}
