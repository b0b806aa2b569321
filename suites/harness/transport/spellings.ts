/**
 * Finds secrets in a text, however they are encoded. Escapes can be mixed and nested freely, so they are undone in the
 * text, a layer at a time. Base64 and hex cannot be told from other text, so the secret is encoded instead.
 */
import { decodeHTMLStrict } from 'entities/decode';

/** From the first offset up to the second. */
export type Span = [number, number];

/** A shorter value would match ordinary text. */
export const SHORTEST_SECRET = 6;

const MOST_LAYERS = 4;
const TAIL = '%[89ab][\\da-f]';
const ESCAPE = new RegExp(
  [
    `%(?:[cd][\\da-f]${TAIL}|e[\\da-f](?:${TAIL}){2}|f[0-4](?:${TAIL}){3}|[\\da-f]{2}|u[\\da-f]{4})`,
    String.raw`\\(?:u[\da-f]{4}|x[\da-f]{2}|[\\/"'bfnrt])`,
    String.raw`&(?:#\d{1,8}|#x[\da-f]{1,8}|[a-z][a-z\d]{1,30});`,
    String.raw`\r?\n(?<=[a-z\d+/]{16}\r?\n)[ \t]*`, // Where Base64 is wrapped.
  ].join('|'),
  'gi',
);
const CONTROLS: Record<string, string | undefined> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

function meaningOf(escape: string): string {
  const [kind, second = ''] = escape;
  if (kind === '&') return decodeHTMLStrict(escape);
  if (kind !== '%' && kind !== '\\') return '';
  if (escape.length === 2) return CONTROLS[second] ?? second;
  if (/[ux]/i.test(second)) return String.fromCharCode(parseInt(escape.slice(2), 16));
  if (escape.length === 3) return String.fromCharCode(parseInt(escape.slice(1), 16));
  return Buffer.from(escape.replaceAll('%', ''), 'hex').toString();
}

/** The text, and what it becomes as each layer of escapes is undone. */
function layersOf(text: string): string[] {
  const layers = [text];
  for (let last = text; layers.length <= MOST_LAYERS; layers.push(last)) {
    const next = last.replace(ESCAPE, meaningOf);
    if (next === last) break;
    last = next;
  }
  return layers;
}

/** For each offset in the next layer, the offset in this one. */
function offsetsInto(layer: string): Uint32Array {
  const offsets = new Uint32Array(layer.length + 1);
  let [from, to] = [0, 0];
  for (const { 0: escape, index } of layer.matchAll(ESCAPE)) {
    while (from < index) offsets[to++] = from++;
    offsets.fill(from, to, (to += meaningOf(escape).length));
    from += escape.length;
  }
  while (from <= layer.length) offsets[to++] = from++;
  return offsets;
}

/** Alone, and inside longer data at each of the three alignments, less the characters that its neighbours share. */
function inBase64(bytes: Buffer): string[] {
  const inside = [0, 1, 2].map((shift) =>
    Buffer.concat([Buffer.alloc(shift), bytes])
      .toString('base64')
      .slice(Math.ceil((shift * 4) / 3), Math.floor(((shift + bytes.length) * 4) / 3)),
  );
  const all = [bytes.toString('base64'), bytes.toString('base64').replace(/=+$/, ''), ...inside];
  return [...all, ...all.map((each) => each.replaceAll('+', '-').replaceAll('/', '_'))];
}

function inHex(bytes: Buffer): string[] {
  const pairs = bytes.toString('hex').match(/../g) ?? [];
  return ['', ' ', ':'].map((gap) => pairs.join(gap)).flatMap((each) => [each, each.toUpperCase()]);
}

/** A form writes a space as "+", so the two count as one character. */
const folded = (text: string): string => text.replaceAll('+', ' ');

/** All that is looked for on behalf of one secret. */
export function spellingsOf(secret: string): string[] {
  const json = JSON.stringify(secret).slice(1, -1);
  const percent = encodeURIComponent(secret.toWellFormed());
  const xml = secret.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  const lowerPercent = percent.replace(/%../g, (each) => each.toLowerCase());
  const wrapped = new Set([secret, json, json.replaceAll('/', '\\/'), percent, lowerPercent, xml]);
  const spellings = [
    ...layersOf(secret),
    secret.replace(/\s+/g, ' '),
    // HTTP headers are Latin-1, and one side may take them for UTF-8.
    Buffer.from(secret).toString('latin1'),
    Buffer.from(secret, 'latin1').toString(),
    ...[...wrapped].flatMap((each) => inBase64(Buffer.from(each))),
    ...inHex(Buffer.from(secret)),
  ];
  return [...new Set(spellings.map(folded))].filter(({ length }) => length >= SHORTEST_SECRET);
}

/** Keeps 30 bits, five for each of the last six characters. */
const rolled = (hash: number, code: number): number => ((hash << 5) | (code & 31)) & 0x3fffffff;
const slotOf = (hash: number): number => Math.imul(hash, 0x9e3779b1) >>> 18;

/** Looks for any number of spellings in one pass over each layer. */
export class Finder {
  private readonly byStart = new Array<string[] | undefined>(2 ** 14);
  private readonly isEmpty: boolean;

  constructor(spellings: readonly string[]) {
    this.isEmpty = spellings.length === 0;
    for (const spelling of new Set(spellings)) {
      let hash = 0;
      for (let at = 0; at < SHORTEST_SECRET; at++) hash = rolled(hash, spelling.charCodeAt(at));
      (this.byStart[slotOf(hash)] ??= []).push(spelling);
    }
  }

  /** The spans may overlap, and are in no order. */
  spansIn(text: string): Span[] {
    if (this.isEmpty || text.length < SHORTEST_SECRET) return [];
    return layersOf(text).reduceRight<Span[]>((deeper, layer) => {
      const offsets = deeper.length > 0 ? offsetsInto(layer) : [];
      const lifted = deeper.map(([start, end]): Span => [offsets[start] ?? 0, offsets[end] ?? layer.length]);
      return lifted.concat(this.plainSpansIn(folded(layer)));
    }, []);
  }

  private plainSpansIn(text: string): Span[] {
    const spans: Span[] = [];
    for (let at = 0, hash = 0; at < text.length; at++) {
      hash = rolled(hash, text.charCodeAt(at));
      const candidates = this.byStart[slotOf(hash)];
      const start = at + 1 - SHORTEST_SECRET;
      if (!candidates || start < 0) continue;
      for (const each of candidates) if (text.startsWith(each, start)) spans.push([start, start + each.length]);
    }
    return spans;
  }
}
