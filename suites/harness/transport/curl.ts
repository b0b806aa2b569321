import type { TlsSettings } from '../target.js';
import type { Exchange } from './exchange.js';
import { REDACTED } from './redactor.js';

/** One word for a POSIX shell. */
export function shellQuote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

function tlsFlags({ ca, cert, key, pfx, passphrase }: TlsSettings): string[] {
  return [
    ...(ca ? ['--cacert', ca] : []),
    ...(cert ? ['--cert', cert] : []),
    ...(key ? ['--key', key] : []),
    ...(pfx ? ['--cert-type', 'P12', '--cert', pfx] : []),
    ...(passphrase ? ['--pass', REDACTED] : []),
  ];
}

function proxyFlags(proxy: string | undefined): string[] {
  if (!proxy) return [];
  const { protocol, host, username } = new URL(proxy);
  return ['--proxy', `${protocol}//${host}`, ...(username ? ['--proxy-user', REDACTED] : [])];
}

/** A command that repeats an already redacted request. */
export function curlLine(request: Exchange['request'], tls: TlsSettings, proxy: string | undefined): string {
  const { method, url, headers, body, bodyFile } = request;
  const shown = headers.filter(([name]) => !/^(content-length|user-agent)$/i.test(name));
  const words = [
    ...(method === 'GET' && body === undefined ? [] : method === 'HEAD' ? ['--head'] : ['-X', method]),
    ...(url.startsWith('https:') ? tlsFlags(tls) : []),
    ...proxyFlags(proxy),
    ...shown.flatMap(([name, value]) => ['-H', `${name}: ${value}`]),
    ...(bodyFile ? ['--data-binary', `@${bodyFile}`] : body === undefined ? [] : ['--data-raw', body]),
    ...(/[[\]{}]/.test(url) ? ['--globoff'] : []),
    url,
  ];
  return ['curl', ...words.map(shellQuote)].join(' ');
}
