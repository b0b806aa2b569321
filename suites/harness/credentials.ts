/** Callers for negative checks. Each differs from the user's own in exactly one thing. */
import { writeFileSync } from 'node:fs';
import { readUserFile } from '../../formats/files.js';
import type { Context } from './context.js';
import { untested } from './signals.js';
import type { Client } from './transport/client.js';

const isAuthorization = (name: string): boolean => name.toLowerCase() === 'authorization';

/** Shifts the last few letters and digits, which keeps the length and the alphabet, hex included. */
function altered(secret: string): string {
  const shift = (character: string): string => (/\d/.test(character) ? String((Number(character) + 1) % 10) : '7');
  const changed = secret.slice(0, -6) + secret.slice(-6).replace(/[a-z\d]/gi, shift);
  return changed === secret ? `${secret}7` : changed;
}

/** For Basic, the same user with another password, so that a server which only looks the user up is found out. */
function wrongValue(value: string): string {
  const [, scheme = '', token = value] = /^(\S+\s+)(.+)$/.exec(value) ?? [];
  if (scheme.trim().toLowerCase() !== 'basic') return `${scheme}${altered(token)}`;
  const [user, ...password] = Buffer.from(token, 'base64').toString().split(':');
  return `${scheme}${Buffer.from(`${user}:${altered(password.join(':'))}`).toString('base64')}`;
}

/** `Authorization` carries the credentials when the user gave it; otherwise any of their headers might. */
function splitHeaders({ target }: Context): { secret: [string, string][]; others: Record<string, string> } {
  const headers = Object.entries(target.headers ?? {});
  if (headers.length === 0 && (target.tls?.cert ?? target.tls?.pfx)) {
    untested('needs credentials in a header to leave out or spoil: set --header');
  }
  if (!headers.some(([name]) => isAuthorization(name))) return { secret: headers, others: {} };
  const others = headers.filter(([name]) => !isAuthorization(name) && name.toLowerCase() !== 'cookie');
  return { secret: headers.filter(([name]) => isAuthorization(name)), others: Object.fromEntries(others) };
}

export function hasCredentials({ target: { headers = {}, tls } }: Context): boolean {
  return Object.keys(headers).length > 0 || (tls?.cert ?? tls?.pfx) !== undefined;
}

export function withoutCredentials(context: Context): Client {
  return context.http.as({ ...context.http.identity, headers: splitHeaders(context).others });
}

/** `accounts.wrong`, or else the user's credentials with a changed secret. */
export function withWrongCredentials(context: Context): Client {
  if (context.target.accounts.wrong) return context.http.as(context.target.accounts.wrong);
  const { secret, others } = splitHeaders(context);
  const unknownUser = `Basic ${Buffer.from(`${context.unique()}:wrong`).toString('base64')}`;
  const wrong = secret.map(([name, value]) => [name, wrongValue(value)] as const);
  const headers = { ...others, ...(wrong.length > 0 ? Object.fromEntries(wrong) : { Authorization: unknownUser }) };
  return context.http.as({ ...context.http.identity, headers });
}

/** A certificate with the names of the user's own, from an authority that the target cannot trust. */
export async function withForgedCertificate(context: Context): Promise<Client> {
  const { forgeryOf } = await import('../../fixtures/pki.js');
  const { identity } = context.http;
  const own = identity.tls?.cert;
  const forgery = await forgeryOf(own && readUserFile(own, 'client certificate').toString());
  const tls = { cert: context.scratchFile('forged.pem'), key: context.scratchFile('forged.key') };
  writeFileSync(tls.cert, forgery.cert);
  writeFileSync(tls.key, forgery.key);
  return context.http.as({ ...identity, tls });
}
