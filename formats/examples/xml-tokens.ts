/** A forgiving reader of XML, for text that a parser would refuse. */
import { lineEnds } from './elision.js';

export const NAME = String.raw`[\p{L}_][\p{L}\p{N}_.:-]*`;
const QUOTED = String.raw`\s*"[^"<]*"|\s*'[^'<]*'`;
const TOKEN = [
  String.raw`(?<other><!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^<>]*>|<!DOCTYPE[^[>]*(?:\[[^]*?\]\s*)?>)`,
  String.raw`<\s*/\s*(?<end>${NAME})\s*>`,
  String.raw`< ?(?<start>${NAME})(?<attributes>(?:\s(?:=(?:${QUOTED})|=(?!${QUOTED})|[^<>=])*?)?)(?<empty>/?)>`,
  '<?[^<]+|<',
].join('|');

export interface Token {
  type: 'start' | 'empty' | 'end' | 'text' | 'other';
  raw: string;
  name: string;
  attributes: string;
  /** Where it ends in the text. */
  end: number;
  line: number;
}

export function* tokensOf(text: string): Generator<Token> {
  let line = 1;
  for (const { 0: raw, index, groups = {} } of text.matchAll(new RegExp(TOKEN, 'gu'))) {
    const { other, end, start, attributes = '', empty } = groups;
    const type = other ? 'other' : end ? 'end' : empty ? 'empty' : start ? 'start' : 'text';
    yield { type, raw, name: start ?? end ?? '', attributes, end: index + raw.length, line };
    line += lineEnds(raw).length;
  }
}
