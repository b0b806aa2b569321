import { validateHeaderName, validateHeaderValue } from 'node:http';
import { extname, resolve } from 'node:path';
import { InputError } from '../../formats/errors.js';
import { requireProfile } from '../../formats/profiles.js';
import { parseSipUri } from '../../formats/sip/index.js';
import { withoutUrlSecrets } from '../../formats/url-secrets.js';
import { controlFileOf } from '../../mocks/host/hook.js';
import type { Suite } from '../../suites/harness/suite.js';
import {
  DEFAULT_MAX_DOWNLOAD_BYTES,
  DEFAULT_MAX_RESPONSE_BYTES,
  DEFAULT_TIMEOUTS,
  type Identity,
  type Target,
  type TlsSettings,
} from '../../suites/harness/target.js';
import { secureContextFor } from '../../suites/harness/transport/connections.js';
import type { TargetSettings } from './file.js';

function defined<T extends object>(object: T | undefined): Partial<T> {
  return Object.fromEntries(Object.entries(object ?? {}).filter(([, value]) => value !== undefined)) as Partial<T>;
}

/** Header names ignore case, so a later `authorization` replaces an earlier `Authorization`. */
function mergeHeaders(...sets: (Record<string, string> | undefined)[]): Record<string, string> {
  const entries = sets.flatMap((set) => Object.entries(set ?? {}));
  return Object.fromEntries(new Map(entries.map((entry) => [entry[0].toLowerCase(), entry])).values());
}

function httpUrl(text: string, what: string): URL {
  const url = URL.parse(text);
  const decodes = (part: string): boolean => !/%(?![\da-f]{2})/i.test(part);
  if (url && /^https?:$/.test(url.protocol) && decodes(url.username + url.password)) return url;
  throw new InputError(`The ${what} "${withoutUrlSecrets(text)}" is not an http:// or https:// URL.`);
}

function sipUri(text: string, suite: string): string {
  const uri = parseSipUri(text);
  const shown = withoutUrlSecrets(text);
  if (!uri)
    throw new InputError(`${suite} needs a sip: or sips: URI, such as sips:ecrf.example, and "${shown}" is not one.`);
  const transport = uri.parameters.get('transport')?.toLowerCase() ?? 'tcp';
  if (!['tcp', 'tls'].includes(transport)) {
    throw new InputError(
      `${suite} speaks SIP over TCP and TLS, not ${transport.toUpperCase()}. Give ;transport=tcp or a sips: URI.`,
    );
  }
  if (/^sips?:[^@]*:[^@]*@|\?/i.test(text)) throw new InputError('A SIP target can have no password and no "?" part.');
  return text;
}

/** The target's URL in its final form, and the headers that a login in it stands for. */
function addressOf({ id, protocol }: Suite, text: string): Required<Pick<Target, 'url' | 'headers'>> {
  if (protocol === 'sip') return { url: sipUri(text, id), headers: {} };
  if (/^sips?:/i.test(text))
    throw new InputError(`${id} needs an http:// or https:// URL, and the target is a SIP URI.`);
  const url = httpUrl(text, 'target');
  if (url.search || url.hash) throw new InputError('The target must be the service root, with no "?" or "#" part.');
  return { url: `${url.origin}${url.pathname.replace(/\/*$/, '/')}`, headers: loginIn(url) };
}

function loginIn({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  const login = `${decodeURIComponent(username)}:${decodeURIComponent(password)}`;
  return { Authorization: `Basic ${Buffer.from(login).toString('base64')}` };
}

function mergeTls(base: TlsSettings = {}, overrides: TlsSettings = {}): TlsSettings {
  const replacesCertificate = overrides.cert !== undefined || overrides.pfx !== undefined;
  const { ca, cert, key, pfx, passphrase } = {
    ...(replacesCertificate ? { ca: base.ca, passphrase: base.passphrase } : base),
    ...defined(overrides),
  };
  const absolute = (path: string | undefined): string | undefined => path && resolve(path);
  const isBundle = ['.p12', '.pfx'].includes(extname(cert ?? '').toLowerCase());
  const client = isBundle ? { pfx: absolute(cert) } : { cert: absolute(cert), key: absolute(key), pfx: absolute(pfx) };
  return defined({ ca: absolute(ca), ...client, passphrase });
}

function checkIdentity({ headers = {}, tls = {} }: Identity): void {
  for (const [name, value] of Object.entries(headers)) {
    try {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    } catch {
      throw new InputError(
        `The header ${JSON.stringify(name)} has a character that HTTP forbids in its name or value.`,
      );
    }
  }
  if (tls.key && !tls.cert) throw new InputError('A client key needs its certificate: give --cert too.');
  if (Object.keys(tls).length > 0) secureContextFor(tls);
}

function checkListen({ cert, key, url, port }: Target['listen'] = {}): void {
  if (key && !cert) throw new InputError('--listen-key needs its certificate: give --listen-cert too.');
  if (cert) secureContextFor({ cert, key });
  if (url && httpUrl(url, 'listen URL').protocol !== 'https:') throw new InputError('The listen URL must be https://.');
  if (url && !port) throw new InputError('A listen URL needs the port that it leads to: give --listen-port too.');
}

/** Lays flags over a configuration entry and both over the defaults, and refuses what cannot work. */
export function resolveTarget(suite: Suite, configured: TargetSettings = {}, flags: TargetSettings = {}): Target {
  const settings = { ...configured, ...defined(flags) };
  if (!settings.url) {
    throw new InputError(
      `${suite.id} has no target. Give --target URL, or targets.${suite.id}.url in a --config file.`,
    );
  }
  const { url, headers: login } = addressOf(suite, settings.url);
  if (settings.proxy) httpUrl(settings.proxy, 'proxy');
  if (settings.profile !== undefined) settings.profile = requireProfile(suite.id, settings.profile, suite.profiles);

  const target: Target = {
    maxResponseBytes: DEFAULT_MAX_RESPONSE_BYTES,
    maxDownloadBytes: DEFAULT_MAX_DOWNLOAD_BYTES,
    accounts: {},
    ...settings,
    url,
    controlFile: controlFileOf(settings.hook),
    headers: mergeHeaders(configured.headers, login, flags.headers),
    tls: mergeTls(configured.tls, flags.tls),
    listen: { ...configured.listen, ...defined(flags.listen) },
    timeouts: { ...DEFAULT_TIMEOUTS, ...configured.timeouts, ...defined(flags.timeouts) },
    options: { ...configured.options, ...defined(flags.options) },
  };
  for (const identity of [target, ...Object.values(target.accounts)]) checkIdentity(identity ?? {});
  checkListen(target.listen);
  return target;
}
