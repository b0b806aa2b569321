/** Judges how a MISE client, of either kind, identifies itself and its server. */
import { clip } from '../../../formats/text.js';
import type { Run, Sent } from '../../harness/clients/index.js';
import { fail } from '../../harness/index.js';

export const lineOf = ({ method, url }: Sent): string => `${method} ${clip(url.pathname + url.search, 200)}`;

export const isTurnedAway = ({ status }: Sent): boolean => status === 401 || status === 403;

/** Many HTTP libraries wait for a 401 before they send credentials, so a refusal that is made good does not count. */
export function expectAuthorization(requests: readonly Sent[]): void {
  for (const [index, sent] of requests.entries()) {
    if (!isTurnedAway(sent)) continue;
    const repeats = requests.slice(index + 1).filter((later) => lineOf(later) === lineOf(sent));
    if (repeats.some((later) => !isTurnedAway(later))) continue;
    const cause = sent.header('authorization') ? 'is not the configured one' : 'is missing';
    fail(`${lineOf(sent)} got ${sent.status}, as its Authorization header ${cause}`, sent);
  }
}

export function expectSilence({ journal: [first] }: Run<unknown>): void {
  if (first) fail(`the client sent ${lineOf(first)} to a server whose certificate it should have refused`, first);
}
