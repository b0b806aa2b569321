import type { Run, Sent } from '../harness/clients/index.js';
import { fail } from '../harness/index.js';
import { expectAuthorization, expectSilence, lineOf } from '../common/mise/client-access.js';
import { renewal, session, untrustedServer, wrongHost } from './scenarios.js';
import { check } from './suite.js';
import { admitted, answeredSearch, isQuery, isRetrieve, isSearch } from './task.js';

const SESSION = /(?:^|[;,]\s*)MISESession=([^;,]*)/g;
const ATTRIBUTE = /(?:^|;)\s*(Path|Domain|Expires|Max-Age|Secure|HttpOnly|SameSite)\s*(?:[=;]|$)/i;

const sessionsIn = (header = ''): string[] => [...header.matchAll(SESSION)].map(([, value = '']) => value);
const issuedBy = (requests: readonly Sent[]): string[] =>
  requests.flatMap((sent) => sessionsIn(sent.answerHeader('set-cookie')));

/** The searches of the step that asks for this vessel. */
const searchesFor = (run: Run<unknown>, name: string | undefined): Sent[] =>
  admitted(run, isSearch).filter((sent) => sent.parameter('VesselName') === name);

/** Requests that the client can only have made once it had the first feed, and with it the cookie. */
function followers(run: Run<unknown>): readonly Sent[] {
  const first = answeredSearch(run);
  const isLaterStep = (sent: Sent): boolean => sent.parameter('VesselName') !== first.parameter('VesselName');
  const later = admitted(run, (sent) => isRetrieve(sent) || (isSearch(sent) && isLaterStep(sent)));
  return run.some(later, 'request after its first search');
}

check('sends-authorization', ['auth.header'], session, (run) => {
  expectAuthorization(run.some(run.journal.filter(isQuery), 'search or retrieve'));
});

check('refuses-untrusted-server', ['tls.verifies-server'], [untrustedServer, wrongHost], expectSilence);

check('returns-the-cookie', ['cookie.returned'], [session, renewal], (run) => {
  const issued = issuedBy(run.journal);

  for (const sent of followers(run)) {
    const returned = sessionsIn(sent.header('cookie'));
    if (returned.length === 0) fail(`${lineOf(sent)} came without the cookie MISESession`, sent);
    if (!returned.some((value) => issued.includes(value))) fail(`${lineOf(sent)} came with an altered cookie`, sent);
  }
});

check('takes-the-new-cookie', ['cookie.renewed'], renewal, (run) => {
  const [, second, third] = run.facts.records.map(({ vesselName }) => searchesFor(run, vesselName));
  const [renewing] = run.some(second ?? [], 'second search');
  const [sent] = run.some(third ?? [], 'third search');
  const fresh = issuedBy(run.journal.slice(run.journal.indexOf(renewing)));
  const returned = sessionsIn(sent.header('cookie'));
  if (returned.length === 0) run.block('the client returned no session cookie');

  if (returned.some((value) => !fresh.includes(value)))
    fail('the third search has a session cookie that the answer to the second had replaced', sent);
});

check('cookie-has-no-attributes', ['cookie.no-attributes'], session, (run) => {
  const withCookie = run.journal.filter((sent) => sent.header('cookie'));

  for (const sent of run.some(withCookie, 'cookie')) {
    const attribute = ATTRIBUTE.exec(sent.header('cookie') ?? '')?.[1];
    if (attribute) fail(`the Cookie header repeats the attribute ${attribute} of Set-Cookie`, sent);
  }
});
