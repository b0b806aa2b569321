/** The addresses in a line of text, whole or relative to a service's root. */
import type { Line } from './model.js';

export interface Address {
  line: number;
  /** Empty for a relative address. */
  origin: string;
  segments: string[];
  query: string;
  method?: string;
  /** The text says that it is a request, or a path of the service. */
  claimed: boolean;
  /** The text says that it is the root of the service. */
  base: boolean;
  /** Spaces were taken out of it. */
  spaced: boolean;
}

const BODY = String.raw`(?:<(?!br>)[\w -]+>|\[\w+\]|[^\s<>"“”‘’'\x60|()[\]])`;
const LEADS = [
  String.raw`(?<origin>https?://(?:<[\w -]+>|[^\s/<>"“”'\x60|()?])+)`,
  String.raw`\b(?<method>GET|PUT|POST|DELETE|PATCH) +(?!https?:)(?=[\w.-]*[/?])(?![A-Z]+/[A-Z]+\b|and/or)`,
  String.raw`(?<label>\b[Ss]ub-?[Pp]ath: *\x60?)`,
  String.raw`(?:…|\.{3}|[{<]?\b[Bb]ase_?(?:URI|URL|Url|Uri)[}>]?)(?=/)`,
  String.raw`(?<=\x60)(?=/?[a-zA-Z]+[/?])`,
  String.raw`(?=/[a-zA-Z]+[/?])(?<=^\s*)`,
];
const ADDRESS = new RegExp(`(?:${LEADS.join('|')})(?<rest>${BODY}*)`, 'g');
const MOST_BREAKS = 100;
const NEXT_WORD = new RegExp(`^ (?!https?:)(${BODY}+)`);

/** Typesetting breaks long addresses at spaces. A word belongs if it has the marks of a query. */
function continuation(address: string, after: string, words = MOST_BREAKS): string {
  const [whole = '', word = ''] = NEXT_WORD.exec(after) ?? [];
  const belongs = !/[.,;]$/.test(address) && (address.includes('?') ? /^&?\w+=|&\w+=/ : /\?\w/).test(word);
  return belongs && words > 0 ? word + continuation(address + word, after.slice(whole.length), words - 1) : '';
}

export function addressesIn({ text, number }: Line): Address[] {
  return [...text.matchAll(ADDRESS)].flatMap(({ 0: whole, index, groups = {} }) => {
    const { origin = '', method, label, rest = '' } = groups;
    const [before, after] = [text.slice(Math.max(0, index - 40), index), text.slice(index + whole.length)];
    if (/(?:xmlns(?::\w+)?=|namespace:?\s*)["“'`]?$/i.test(before)) return [];
    const more = continuation(rest, after);
    const cleaned = (rest + more).replace(/\\(?=[_&*])|#.*|(?:(?<!\.\.)\.|[,;:!*])+$/g, '').replaceAll('&amp;', '&');
    const [path = '', ...query] = cleaned.split('?');
    const address: Address = {
      line: number,
      origin: origin.replace(/[.,;:]$/, ''),
      segments: path.split('/').filter(Boolean),
      query: query.join('?'),
      method: method ?? /\b(GET|PUT|POST|DELETE|PATCH) +$/.exec(before)?.[1],
      claimed: Boolean(method ?? label),
      base: /\b(?:base|root) ?UR[LI](?: is)?[\s:=<`]*$/i.test(before),
      spaced: more !== '',
    };
    const alternatives = label ? [...after.matchAll(/\bor ([\w-]+)\/(?=\s|$)/g)] : [];
    return [address, ...alternatives.map(([, segment = '']) => ({ ...address, segments: [segment] }))];
  });
}
