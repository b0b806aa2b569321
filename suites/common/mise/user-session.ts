/** Keeps a reader logged in for the length of a check. */
import { MINUTE } from '../../../formats/time.js';
import type { Client, Context } from '../../harness/index.js';

/** Well within an assertion's lifetime and the idle limit. A check that moves the clock passes it at once. */
const RENEW_AFTER = 4 * MINUTE;

const logins = new WeakMap<Client, { at: number; done: Promise<unknown> }>();

export async function stayLoggedIn(context: Context, client: Client): Promise<void> {
  let login = logins.get(client);
  if (!login || context.now() - login.at > RENEW_AFTER) {
    // The signature library is slow to load, so only a run that logs in pays for it.
    login = { at: context.now(), done: import('./login.js').then(({ logIn }) => logIn(context, client)) };
    logins.set(client, login);
  }
  await login.done;
}
