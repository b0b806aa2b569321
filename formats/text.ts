import { AsyncLocalStorage } from 'node:async_hooks';
import { isUtf8 } from 'node:buffer';
import { InputError } from './errors.js';

/** UTF-16 shows itself by its byte-order mark, or by the zero half of a first ASCII character. */
export function utf16Kind(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return undefined;
}

/** Decodes a text file that declares no encoding. A legacy code page cannot be told from another, so it is refused. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const text = new TextDecoder(utf16Kind(bytes) ?? 'utf-8').decode(bytes);
  if (!utf16Kind(bytes) && !isUtf8(bytes)) {
    const line = lineAt(text, text.indexOf('\uFFFD'));
    throw new InputError(`${name}:${line}: this line is not UTF-8. Save the file as UTF-8.`);
  }
  return text;
}

/** The 1-based line of an offset. */
export function lineAt(text: string, offset: number): number {
  return lineFinder(text)(offset);
}

type Cutter = (text: string, length: number) => string;
const cutters = new AsyncLocalStorage<Cutter>();

/** Has every `clip` in `work`, and in what that starts, take the start of its text with `cutter`. */
export function withCutter<T>(cutter: Cutter, work: () => T): T {
  return cutters.run(cutter, work);
}

/** Shorten foreign text only with this: in a check, it redacts before it cuts. */
export function clip(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${cutters.getStore()?.(text, length) ?? text.slice(0, length)}…`;
}

/** One character of each thing that GitHub, Azure, TeamCity or GitLab would obey in a log. */
const LOG_COMMAND = /#(?<=##)(?=\w{0,20}\[)|:(?=:[a-z])(?<=^\s*:)|:(?<=section_(?:start|end):)/gim;

/** Makes the commands of CI logs harmless, by escaping one character of each. */
export function withoutLogCommands(text: string, escape: (character: string) => string = unicodeEscape): string {
  return text.replace(LOG_COMMAND, escape);
}

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Escapes control and direction characters and log commands, so that foreign text cannot steer a terminal or CI. */
export function printable(text: string): string {
  return withoutLogCommands(text.replace(/(?![\n\t])[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, unicodeEscape));
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** `lineAt` for many offsets in one text. */
export function lineFinder(text: string): (offset: number) => number {
  const starts = Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length);
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}

export const sameIgnoringCase = (one = '', other = ''): boolean => one.toLowerCase() === other.toLowerCase();

/** Text with a bad percent-escape is left as it came. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
