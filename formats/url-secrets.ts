/** The parts of a URL that may be credentials. It works on text, because a mistyped URL holds them just the same. */

export const REDACTED = '[redacted]';

const SECRET_NAME =
  /token|secret|pass(?!ive)|pwd|auth(?!or(?!i[sz]ation)|ority)|credential|session|signature|bearer|cookie|login|jwt|key(?!word)|(?<![a-z])(sig|code|pw|pin|sid|otp)$/i;
const HARMLESS_NAME =
  /^(service|request|version|map|layers?|type_?names?|(output)?format|crs|srs(name)?|namespaces?)$/i;
const PARAMETER = /(?<=[?&;#])([^?&;#=]*)=([^&#;]*)/g;
/** In these the part before the `@` names a person or a service, and only what follows a colon is secret. */
const ADDRESS = /^((?:sips?|mailto|xmpp|im|pres|tel|urn):[^:@]*:?)(?:(.*)@)?/is;

/** Whether a flag, variable or parameter with this name is likely to carry a credential. */
export const namesSecret = (name: string): boolean => SECRET_NAME.test(name);

/** Whether a value looks made by a machine, as a key does. */
export const looksRandom = (value: string): boolean =>
  !/\s/.test(value) && (value.length >= 24 || (value.length >= 12 && /\d/.test(value) && /[a-z]/i.test(value)));

export const isUrlLike = (text: string): boolean => /^\s*([a-z][\w+.-]*:\/\/|[^\s/:]+:\S*@|\S*\?\S*=)/i.test(text);

/** What comes before the login, the login, and the rest from its `@` on. */
function splitAtLogin(url: string): [string, string, string] {
  const address = ADDRESS.exec(url);
  const start = (address?.[1] ?? /^\s*[a-z][\w+.-]*:\/+/i.exec(url)?.[0] ?? '').length;
  // A password with a bare "/", "?" or "#" in it makes the URL unreadable, and then reaches to the last "@".
  const length = !address && URL.parse(url)?.host ? url.slice(start).search(/[/?#]|$/) : url.length;
  const end = Math.max(start, url.lastIndexOf('@', start + length));
  return [url.slice(0, start), url.slice(start, end), url.slice(end)];
}

const isSecretParameter = (name: string, value: string): boolean =>
  value !== '' && (namesSecret(name) || (looksRandom(value) && !HARMLESS_NAME.test(name)));

/** The login, and the secret parameters as names and values, all as they are written. */
export function urlSecrets(url: string): { login: string; parameters: [string, string][] } {
  const [, login, rest] = splitAtLogin(url);
  const parameters = Array.from(rest.matchAll(PARAMETER), ([, name = '', value = '']): [string, string] => [
    name,
    value,
  ]);
  return { login, parameters: parameters.filter(([name, value]) => isSecretParameter(name, value)) };
}

/** The URL with no login, and with its secret parameters redacted. */
export function withoutUrlSecrets(url: string): string {
  const [start, login, rest] = splitAtLogin(url);
  const isAddress = ADDRESS.test(url);
  const before = login && isAddress ? start.replace(/:$/, '') : start;
  const after = login && !isAddress ? rest.slice(1) : rest;
  const hide = (pair: string, name: string, value: string): string =>
    isSecretParameter(name, value) ? `${name}=${REDACTED}` : pair;
  return before + after.replace(PARAMETER, hide);
}

/** For a message that may quote URLs which the user typed. */
export function withoutSecretsInUrls(message: string): string {
  return message.replace(/\b[a-z]{1,20}:\/\/\S*[^\s"'.,:)]/gi, withoutUrlSecrets);
}
