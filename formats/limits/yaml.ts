import { CST, Lexer, Parser } from 'yaml';
import { MOST_DEPTH, MOST_FILE_NODES, tooDeep, tooMany, type Excess } from './bounds.js';

/** A word, a mark, a space or a line end costs the YAML parser about as much as this many nodes of XML or JSON. */
const NODES_PER_TOKEN = 4;
/** The parser compares each key with all before it, and searches the document for each alias. */
const MOST_KEYS = 10_000;
const MOST_ALIASES = 1000;
/** The parser holds each anchor to this, and counts its uses through other aliases too. */
export const MOST_ALIAS_USES = 100;

function countExcess(text: string, mostTokens: number): Excess | undefined {
  let [tokens, aliases, brackets, inScalar] = [0, 0, 0, false];
  for (const token of new Lexer().lex(text)) {
    const isText: boolean = inScalar;
    inScalar = token === CST.SCALAR;
    if (!inScalar && ++tokens > mostTokens) return tooMany(mostTokens, 'YAML tokens');
    if (isText) continue;
    if (token.startsWith('*') && ++aliases > MOST_ALIASES) return tooMany(MOST_ALIASES, 'aliases', 'other');
    if (token === ']' || token === '}') brackets--;
    if ((token === '[' || token === '{') && ++brackets > MOST_DEPTH) return tooDeep(MOST_DEPTH);
  }
  return undefined;
}

/** This stage of the parser does not recurse, and shows what is open after each token. */
function shapeExcess(text: string): Excess | undefined {
  const parser = new Parser();
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token));
    // Besides the collections, the stack holds the document and a scalar.
    if (parser.stack.length > MOST_DEPTH + 2) return tooDeep(MOST_DEPTH);
    const top = parser.stack.at(-1);
    const isMap = top?.type === 'block-map' || (top?.type === 'flow-collection' && top.start.source === '{');
    if (isMap && top.items.length > MOST_KEYS) return tooMany(MOST_KEYS, 'keys in one mapping', 'other');
  }
  return undefined;
}

/** Which limit YAML passes, before any value is built from it. */
export function yamlExcess(text: string, mostNodes = MOST_FILE_NODES): Excess | undefined {
  return countExcess(text, Math.ceil(mostNodes / NODES_PER_TOKEN)) ?? shapeExcess(text);
}

/** Which limit a value passes once each alias stands for what it names. An alias inside its own anchor has no end. */
export function expansionExcess(value: unknown, mostNodes = MOST_FILE_NODES): Excess | undefined {
  let nodes = 0;
  const visit = (each: unknown, depth: number): Excess | undefined => {
    if (++nodes > mostNodes) return tooMany(mostNodes, 'values');
    if (typeof each !== 'object' || each === null) return undefined;
    if (depth >= MOST_DEPTH) return tooDeep(MOST_DEPTH);
    for (const member of Object.values(each)) {
      const excess = visit(member, depth + 1);
      if (excess) return excess;
    }
    return undefined;
  };
  const excess = visit(value, 0);
  return excess && { ...excess, phrase: `${excess.phrase} once its aliases are expanded` };
}
