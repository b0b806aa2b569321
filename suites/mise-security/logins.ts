/** What the checks of refused logins share. */
import type { LawfulAssertion } from '../../fixtures/mise/assertions.js';
import { MINUTE } from '../../formats/time.js';
import { expect, fail, statusMatches, type Reply } from '../harness/index.js';
import { cookiesOf } from '../common/mise/cookies.js';
import { expectError, type ErrorCode } from './refusals.js';
import type { Fixtures } from './suite.js';

/** Twice the five minutes that SAML software commonly allows for clocks that differ. */
export const BEYOND_SKEW = 10 * MINUTE;

/** A fresh assertion, the like of which the target has just taken. A server may refuse an ID that it has seen. */
export async function lawfulAssertion({ systems: { main } }: Fixtures): Promise<LawfulAssertion> {
  await main.session(await main.assertion());
  return main.assertion();
}

/** With no codes, any 4xx will do, and so will the 500 of error 299. No session may come of it. */
export async function expectLoginRefused(
  { systems, read }: Fixtures,
  reply: Reply,
  codes: readonly ErrorCode[],
  sender: Fixtures['systems']['main'] = systems.main,
): Promise<void> {
  if (codes.length > 0) expectError(reply, codes);
  else expect(reply).toHaveStatus('4xx', 500);
  if (cookiesOf(reply).length === 0) return;
  const search = await read.anything(sender.sessionFrom(reply, 'a refused user').via());
  if (statusMatches(search.status, '2xx')) fail('the login was refused, but its cookie opens a search', search);
}
