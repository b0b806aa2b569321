import { withCutter } from '../../../formats/text.js';
import { REDACTED } from '../../../formats/url-secrets.js';
import type { Target } from '../target.js';
import type { HeaderList } from './exchange.js';
import { hookSecretsOf, identitiesOf, secretHeadersOf, secretsOf } from './secrets.js';
import { Finder, SHORTEST_SECRET, spellingsOf, type Span } from './spellings.js';

export { REDACTED };

/** How far past a cut we look for the end of a secret that begins before it. */
export const LOOK_AHEAD = 32 * 1024;
const COOKIES_KEPT = 24;
const CREDENTIAL_HEADERS = ['authorization', 'proxy-authorization', 'cookie'];
/** Without its signature a SAML assertion can still be read, but not replayed. */
const XML_SIGNATURE = /(<(?:[\w.-]{1,40}:)?SignatureValue\b[^<>]*>)[^<]+/g;

/** The first `length` characters, with one mark for each run of spans that overlap. */
function blanked(text: string, spans: Span[], length = text.length): string {
  let [clean, done] = ['', 0];
  for (const [start, end] of spans.sort(([a], [b]) => a - b)) {
    if (start >= length) break;
    if (start >= done) clean += text.slice(done, start) + REDACTED;
    done = Math.max(done, end);
  }
  return (clean + text.slice(done, length)).replace(XML_SIGNATURE, `$1${REDACTED}`);
}

function spansOfWord(text: string, word: string): Span[] {
  const pattern = new RegExp(`(?<![a-z\\d])${word.replace(/\W/g, '\\$&')}(?![a-z\\d])`, 'g');
  return Array.from(text.matchAll(pattern), ({ index }) => [index, index + word.length]);
}

/** Knows a target's credentials, and those that it hands out, and removes them from anything that is kept. */
export class Redactor {
  private readonly target: Target;
  private readonly headerNames: Set<string>;
  private readonly harmless: (string | undefined)[];
  private readonly spellings: string[];
  /** With their spellings, oldest first. */
  private readonly cookies = new Map<string, string[]>();
  private finder: Finder | undefined;

  constructor(target: Target) {
    this.target = target;
    this.harmless = identitiesOf(target).map(({ entityId }) => entityId);
    this.headerNames = new Set([...CREDENTIAL_HEADERS, ...secretHeadersOf(target).map(([name]) => name)]);
    this.spellings = this.spellingsOfAll(secretsOf(target));
  }

  /** Keeps only the latest cookies: a target may set a new one in every answer. */
  addCookie(value: string | undefined): void {
    if (value === undefined || this.cookies.has(value)) return;
    const spellings = this.spellingsOfAll([value]);
    if (spellings.length === 0) return;
    this.cookies.set(value, spellings);
    for (const old of [...this.cookies.keys()].slice(0, -COOKIES_KEPT)) this.cookies.delete(old);
    this.finder = undefined;
  }

  /** With a `length`, only the start of the text. A secret that the cut would divide is hidden whole. */
  text(text: string, length = text.length): string {
    return blanked(text, this.spansIn(text.slice(0, length + LOOK_AHEAD)), length);
  }

  /** Like `text`, and hides the hook's arguments too. */
  hookOutput(text: string): string {
    const { values, words } = hookSecretsOf(this.target);
    const own = new Finder(this.spellingsOfAll(values)).spansIn(text);
    return blanked(text, this.spansIn(text).concat(own, ...words.map((word) => spansOfWord(text, word))));
  }

  /** While `work` runs, `clip` redacts before it cuts, so that a message cannot keep half a secret. */
  guarding<T>(work: () => T): T {
    return withCutter((text, length) => this.text(text, length), work);
  }

  headers(headers: HeaderList): HeaderList {
    return headers.map(([name, value]) => {
      const key = name.toLowerCase();
      if (key === 'set-cookie') return [name, this.text(value.replace(/^([^=;]*=)?[^;]*/, `$1${REDACTED}`))];
      return this.headerNames.has(key) ? [name, REDACTED] : [this.text(name), this.text(value)];
    });
  }

  private spansIn(text: string): Span[] {
    this.finder ??= new Finder(this.spellings.concat(...this.cookies.values()));
    return this.finder.spansIn(text);
  }

  private spellingsOfAll(secrets: readonly string[]): string[] {
    const hidden = secrets.filter((each) => each.length >= SHORTEST_SECRET && !this.harmless.includes(each));
    return [...new Set(hidden)].flatMap(spellingsOf);
  }
}
