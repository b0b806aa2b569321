/** Says which of a target's settings are secret. */
import { existsSync } from 'node:fs';
import { percentDecoded } from '../../../formats/text.js';
import { isUrlLike, looksRandom, namesSecret, urlSecrets } from '../../../formats/url-secrets.js';
import type { Identity, Target } from '../target.js';
import { SHORTEST_SECRET } from './spellings.js';

const HARMLESS_HEADERS = /^(accept(-.*)?|content-type|host|user-agent|origin|referer)$/;
const PROXY_VARIABLES = ['http_proxy', 'https_proxy', 'all_proxy'].flatMap((name) => [name, name.toUpperCase()]);
const HOOK_ACTION = /^(publish|delete|clock|provider|state)$/;

export const isSecretKey = (key: string): boolean => /secret|password|passphrase|token/i.test(key);
const isWord = (text: string): boolean => /^[A-Za-z][a-z]{0,11}$/.test(text);

export function identitiesOf(target: Target): Identity[] {
  return [target, ...Object.values(target.accounts).filter((each) => each !== undefined)];
}

/** The names, in lower case, and values of the configured headers that may be credentials. */
export function secretHeadersOf(target: Target): [string, string][] {
  return identitiesOf(target)
    .flatMap(({ headers = {} }) => Object.entries(headers))
    .map(([name, value]): [string, string] => [name.toLowerCase(), value])
    .filter(([name]) => !HARMLESS_HEADERS.test(name));
}

/** A user name is no secret, unless it is a key that stands in for one. */
function inLogin(login: string): string[] {
  const [user = '', ...rest] = login.split(':');
  const password = rest.join(':');
  const isKey = password ? looksRandom(user) : !isWord(user);
  return [password ? login : `${login}@`, password, isKey ? user : ''];
}

/** The value itself, and the parts of it that a server might echo alone. */
function inHeader(name: string, value: string): string[] {
  if (name === 'cookie') return value.split(';').map((pair) => pair.slice(pair.indexOf('=') + 1).trim());
  const [, scheme, token] = /^(\S+)\s+(.+)$/.exec(value) ?? [];
  if (!scheme || !token) return [value];
  return [value, token, ...(scheme.toLowerCase() === 'basic' ? inLogin(Buffer.from(token, 'base64').toString()) : [])];
}

function inUrl(url: string): string[] {
  const { login, parameters } = urlSecrets(url);
  // A value that is too short to look for is still found beside its name.
  const values = parameters.map(([name, value]) => (value.length < SHORTEST_SECRET ? `${name}=${value}` : value));
  return [...inLogin(login), ...values].flatMap((each) => [each, percentDecoded(each)]);
}

function inSetting(value: unknown, key = ''): string[] {
  if (typeof value === 'string') return isSecretKey(key) ? [value] : isUrlLike(value) ? inUrl(value) : [];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([name, item]) => inSetting(item, name));
}

interface Argument {
  /** The flag or variable that it is the value of. */
  name: string;
  value: string;
}

/** Reads `--name value`, `--name=value`, `NAME=value`, `Name: value` and `-pVALUE`, also within a `sh -c` script. */
function argumentsIn(words: readonly string[]): Argument[] {
  return words.flatMap((word, index): Argument[] => {
    const parts = word.split(/[\s"']+/).filter(Boolean);
    const inner = /\s/.test(word) ? argumentsIn(parts) : [];
    const [, name, value] = /^(-{0,2}[\w.-]+(?:=(?!=*$)|: )|-[a-z](?=.*[^a-z-]))(.+)$/s.exec(word) ?? [];
    if (name && value)
      return [
        { name: name.replace(/(=|: )$/, ''), value },
        ...argumentsIn([value]).filter((each) => each.value !== value),
        ...inner,
      ];
    if (/^--?[a-z][a-z\d-]*$/i.test(word)) return [];
    const before = words[index - 1] ?? '';
    return [{ name: /^(-[\w-]+|[\w-]+:|bearer|basic)$/i.test(before) ? before : '', value: word }, ...inner];
  });
}

/** A bundled mock's own hook has nothing to hide, and the name of a file is no secret. */
function hookArgumentsOf({ hook = [], controlFile }: Target): Argument[] {
  const all = controlFile ? [] : argumentsIn(hook.slice(1));
  return all.filter(({ value }) => !existsSync(value) && !/^(bearer|basic|true|false)$/i.test(value));
}

/** What is hidden wherever it appears. */
export function secretsOf(target: Target): string[] {
  const { hook, ...settings } = target;
  const fromHook = hookArgumentsOf(target).flatMap(({ name, value }) =>
    isUrlLike(value) ? inUrl(value) : namesSecret(name) && !isWord(value) ? inHeader('', value) : [],
  );
  return [
    ...secretHeadersOf(target).flatMap(([name, value]) => inHeader(name, value)),
    ...inSetting(settings),
    ...PROXY_VARIABLES.flatMap((name) => inUrl(process.env[name] ?? '')),
    ...fromHook,
  ];
}

/**
 * What is also hidden in the hook's own output, where any argument may be a secret. `words` are too short or too
 * ordinary to be hidden inside other words. A plain word under a harmless flag, as in `--env staging`, stays.
 */
export function hookSecretsOf(target: Target): { values: string[]; words: string[] } {
  const [values, words]: [string[], string[]] = [[], []];
  for (const { name, value } of hookArgumentsOf(target)) {
    const isShort = value.length < SHORTEST_SECRET;
    if (!isShort && !isWord(value)) {
      if (!target.url.includes(value)) values.push(value, ...(/^[^:/]+:[^/]/.test(value) ? inLogin(value) : []));
    } else if (namesSecret(name) || (!isShort && !name.startsWith('--') && !HOOK_ACTION.test(value))) words.push(value);
  }
  return { values, words };
}
