import fc from 'fast-check';

const hex = (character: string, width: number) => character.charCodeAt(0).toString(16).padStart(width, '0');
const each = (pattern: RegExp, escape: (character: string) => string) => (text: string) =>
  text.replace(pattern, escape);
const json = (text: string) => JSON.stringify(text).slice(1, -1);
const NAMED = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos', '/': 'sol', '+': 'plus', é: 'eacute' };

const ESCAPINGS: Record<string, (text: string) => string> = {
  plain: (text) => text,
  json,
  jsonWithSlashes: (text) => json(text).replaceAll('/', '\\/'),
  jsonUnicode: each(/[^a-z]/g, (character) => `\\u${hex(character, 4).toUpperCase()}`),
  percent: encodeURIComponent,
  lowerPercent: (text) => encodeURIComponent(text).replace(/%../g, (escape) => escape.toLowerCase()),
  form: (text) => new URLSearchParams({ a: text }).toString().slice(2),
  namedEntities: each(/[&<>"'/+é]/g, (character) => `&${NAMED[character]};`),
  decimalEntities: each(/\W/g, (character) => `&#${character.charCodeAt(0)};`),
  hexEntities: each(/./g, (character) => `&#x${hex(character, 2)};`),
};
const WRAPPINGS: Record<string, (text: string) => string> = {
  none: (text) => text,
  base64: (text) => Buffer.from(text).toString('base64'),
  base64url: (text) => Buffer.from(text).toString('base64url'),
  wrappedBase64: (text) => Buffer.from(text).toString('base64').replace(/.{16}/g, '$&\r\n'),
  hex: (text) => Buffer.from(text).toString('hex'),
  upperHex: (text) => Buffer.from(text).toString('hex').toUpperCase(),
};
const escaping = fc.constantFrom(...Object.keys(ESCAPINGS));

/** A way to echo a secret: within other data, perhaps as Base64 or hex, each half escaped in its own way, then again. */
export const echoes = fc.record({
  before: fc.constantFrom('', 'a', 'ab'),
  wrapping: fc.oneof(fc.constant('none'), fc.constantFrom(...Object.keys(WRAPPINGS))),
  halves: fc.tuple(escaping, escaping),
  outer: escaping,
});

export function echoOf(secret: string, { before, wrapping, halves: [first, second], outer }) {
  const text = WRAPPINGS[wrapping](`${before}${secret}.`);
  const half = text.length >> 1;
  return ESCAPINGS[outer](ESCAPINGS[first](text.slice(0, half)) + ESCAPINGS[second](text.slice(half)));
}

export const secrets = fc
  .string({ unit: fc.constantFrom(...`abcXYZ0189/+= &<>"'%\\é~?`), minLength: 12, maxLength: 40 })
  .map((text) => `k${text}Q`);
