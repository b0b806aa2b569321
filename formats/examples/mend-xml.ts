/** Reports the slips in an XML example whose meaning is plain, and puts them right so that judging can go on. */
import { error, warning, type Finding } from '../judging/finding.js';
import { LimitError, MOST_DEPTH, tooDeep } from '../limits/bounds.js';
import { MISE } from '../mise/namespaces.js';
import { didYouMean } from '../suggest.js';
import { ELISION, hasElision, isElision, lineEnds } from './elision.js';
import type { Mended } from './model.js';
import { NAME, tokensOf, type Token } from './xml-tokens.js';

const CUSTOMARY: Record<string, string | undefined> = {
  ...MISE,
  xsi: 'http://www.w3.org/2001/XMLSchema-instance',
  xlink: 'http://www.w3.org/1999/xlink',
};
const BARE_AMPERSAND = /&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/g;
const VALUE = String.raw`"[^"]*"(?=\s|$|${NAME}=)|'[^']*'|["“”„][^"“”]*["“”]|['‘’][^'‘’]*['‘’]|[^\s"']+`;
const ATTRIBUTE = new RegExp(String.raw`(${NAME})(\s*=\s*)(${VALUE})|…|\.{3,}`, 'gu');
const ELIDED_LINE = new RegExp(String.raw`^[ \t]*(?:${ELISION})[ \t]*$`, 'gimu');

interface Open {
  name: string;
  line: number;
  prefixes: string[];
}

class Mender {
  readonly findings: Finding[] = [];
  readonly elided: NonNullable<Mended['elided']> = [];
  readonly open: Open[] = [];
  /** The line where each is first used. */
  readonly undeclared = new Map<string, number>();
  partial = false;
  /** It closes elements that it never opened. */
  fragment = false;
  /** An elision came last, and may stand for end tags. */
  private trailsOff = false;
  private readonly reported = new Set<string>();

  private report(line: number, message: string, hint: string): void {
    // One slip made all through an example is one thing to put right.
    const key = message.includes('curly') ? message : `${line} ${message}`;
    if (!this.reported.has(key)) this.findings.push(error('well-formed', line, message, hint));
    this.reported.add(key);
  }

  private escaped(text: string, line: number): string {
    const lines = text.split('\n').map((each, at) => {
      const mended = each.replace(BARE_AMPERSAND, '&amp;');
      if (mended !== each)
        this.report(line + at, 'An "&" begins no entity that XML defines.', 'Write &amp; for an ampersand.');
      if (each.includes('<')) this.report(line + at, 'A "<" begins no complete tag.', 'Close the tag, or write &lt;.');
      return mended.replaceAll('<', '&lt;');
    });
    return lines.join('\n');
  }

  private attributes(text: string, first: number): string {
    return text.replace(ATTRIBUTE, (_all, name: string | undefined, equals: string, value: string, offset: number) => {
      if (!name) {
        this.partial = true;
        return '';
      }
      const line = first + lineEnds(text.slice(0, offset)).length;
      const quoted = /^["'“”„‘’]/.test(value);
      const inner = quoted ? value.slice(1, -1) : value;
      if (isElision(inner)) this.partial = true;
      if (hasElision(inner)) this.elided.push({ line: first, name });
      if (!quoted) this.report(line, `The value of ${name} is not in quotes.`, `Write ${name}="…".`);
      else if (!/^(["'])[^]*\1$/.test(value))
        this.report(line, 'An attribute is in curly quotes.', 'Use straight quotes all through the example.');
      const joined = offset > 0 && /["'”’]/.test(text.charAt(offset - 1));
      if (joined) this.report(line, `There is no space before the attribute ${name}.`, 'Add a space.');
      return `${joined ? ' ' : ''}${name}${equals}"${this.escaped(inner, line).replaceAll('"', '&quot;')}"`;
    });
  }

  private start({ raw, name, line, type, attributes }: Token): string {
    if (raw.startsWith('< '))
      this.report(line, `There is a space before the name in the start tag of ${name}.`, `Write <${name}.`);
    const mended = this.attributes(attributes, line);
    const names = [...mended.matchAll(ATTRIBUTE)].map((match) => match[1] ?? '');
    const prefixes = names.filter((each) => each.startsWith('xmlns:')).map((each) => each.slice('xmlns:'.length));
    if (this.open.push({ name, line, prefixes }) > MOST_DEPTH) throw new LimitError(tooDeep(MOST_DEPTH));
    for (const used of [name, ...names]) {
      const prefix = /^(?!xml:|xmlns:)([^:]+):/.exec(used)?.[1];
      if (prefix && !this.undeclared.has(prefix) && !this.open.some((each) => each.prefixes.includes(prefix)))
        this.undeclared.set(prefix, line);
    }
    if (type === 'empty') this.open.pop();
    return `<${name}${mended}${type === 'empty' ? '/' : ''}>`;
  }

  /** End tags for all that is open from a depth on. */
  closeFrom(depth: number): string {
    const unclosed = this.open.splice(depth).reverse();
    if (!this.trailsOff)
      for (const { name, line } of unclosed) this.report(line, `<${name}> is never closed.`, `Add </${name}>.`);
    return unclosed.map(({ name }) => `</${name}>`).join('');
  }

  private end({ raw, name, line }: Token): string {
    if (!raw.startsWith(`</${name}`))
      this.report(line, `There is a space before the name in the end tag of ${name}.`, `Write </${name}>.`);
    const depth = this.open.map((each) => each.name).lastIndexOf(name);
    if (depth >= 0) return `${this.closeFrom(depth + 1)}</${this.open.pop()?.name}>${lineEnds(raw)}`;
    const inner = this.open.at(-1)?.name;
    if (inner && didYouMean(name.replace(/.*:/, ''), [inner.replace(/.*:/, '')])) {
      this.report(line, `</${name}> does not match <${inner}>.`, `Write </${inner}>.`);
      return `</${this.open.pop()?.name}>${lineEnds(raw)}`;
    }
    if (!this.partial && !this.fragment)
      this.report(
        line,
        `</${name}> closes an element that was never opened.`,
        'Add its start tag, or mark what is left out with "…".',
      );
    if (!inner) this.fragment = true;
    return lineEnds(raw);
  }

  private text({ raw, line }: Token): string {
    const kept = raw.replace(ELIDED_LINE, '');
    const parent = this.open.at(-1);
    if (parent && hasElision(raw) && (kept.trim() || !raw.includes('\n'))) this.elided.push(parent);
    if (kept !== raw) this.partial = true;
    if (raw.trim()) this.trailsOff = kept !== raw;
    return this.escaped(kept, line);
  }

  private other({ raw, line }: Token): string {
    if (/^<\?xml\s/.test(raw)) return this.attributes(raw.replace(/\??>$/, ''), line) + (/\??>$/.exec(raw)?.[0] ?? '');
    if (raw.startsWith('<!--') && hasElision(raw)) this.partial = true;
    return raw;
  }

  mend(token: Token): string {
    if (token.type === 'text' || token.type === 'other') return this[token.type](token);
    const mended = token.type === 'end' ? this.end(token) : this.start(token);
    this.trailsOff = false;
    return mended;
  }
}

export function mendXml(source: string): Mended {
  const mender = new Mender();
  const tokens = [...tokensOf(source)];
  const pieces = tokens.map((token) => mender.mend(token));
  pieces.push(mender.closeFrom(0));
  const { findings, partial, fragment, elided, undeclared } = mender;
  // An excerpt that declares nothing leans on the document that it was cut from.
  const excerpt = partial || fragment || !/<\?xml\s|\sxmlns\b/.test(source);
  let declarations = '';
  for (const [prefix, line] of undeclared) {
    const finding = excerpt ? warning : error;
    const rule = excerpt ? 'example-prefix' : 'well-formed';
    findings.push(
      finding(rule, line, `The prefix ${prefix} is not declared.`, `Add xmlns:${prefix} to the first element.`),
    );
    declarations += ` xmlns:${prefix}="${Object.hasOwn(CUSTOMARY, prefix) ? CUSTOMARY[prefix] : 'urn:plumbline:undeclared'}"`;
  }
  const root = tokens.findIndex(({ type }) => type === 'start' || type === 'empty');
  const text = pieces.map((piece, at) =>
    at === root ? piece.replace(/^<[^\s/>]+/, (tag) => tag + declarations) : piece,
  );
  return { text: text.join(''), findings, partial, elided, final: fragment };
}
