/** Calls the client's endpoint as the mock would, so that a scenario decides what is announced and when. */
import { createHmac } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { forgeryOf } from '../../fixtures/pki.js';
import { Context } from '../harness/context.js';
import { fail, NoResponse, quietly } from '../harness/index.js';
import { Session } from '../harness/session.js';
import type { TlsSettings } from '../harness/target.js';
import { isLoopback } from '../harness/transport/connections.js';
import { optionsOf } from '../common/nena/si/settings.js';
import type { Caller, Notice } from './facts.js';

type Outcome = Pick<Notice, 'status' | 'failure'>;

/** The client names the URL, so without this rule a run would call any host for it. */
export function mayCall(url: string): boolean {
  const parsed = URL.parse(url);
  return parsed?.protocol === 'https:' && isLoopback(parsed) && !parsed.username && !parsed.password;
}

async function identityOf(context: Context, caller: Caller): Promise<TlsSettings> {
  const { ca = '' } = context.target.tls ?? {};
  // The mock keeps its own certificate beside that of its authority.
  const server = { cert: join(dirname(ca), 'server.pem'), key: join(dirname(ca), 'server.key') };
  if (caller === 'server') return { ca, ...server };
  if (caller === 'no-certificate') return { ca };
  const { cert, key } = await forgeryOf(readFileSync(server.cert, 'utf8'));
  const file = context.scratchFile('forged.pem');
  writeFileSync(file, `${cert}${key}`, { mode: 0o600 });
  return { ca, cert: file };
}

/** A certificate goes only to a session's own target, so the endpoint gets a session of its own. */
async function postOnce(context: Context, url: string, caller: Caller, body: string): Promise<Outcome> {
  const target = { ...context.target, url, proxy: undefined, hook: undefined, tls: await identityOf(context, caller) };
  const session = new Session({ runId: 'notifier', target, readOnly: false });
  const signature = createHmac('sha256', optionsOf(context).hmac?.secret ?? '').update(body);
  const headers = { 'Content-Type': 'application/json', 'X-Signature-256': `sha256=${signature.digest('hex')}` };
  try {
    const { http } = new Context(session, 'notification');
    const { status } = await http.send({ method: 'POST', url: new URL(url), headers, body, followRedirects: false });
    return { status };
  } catch (error) {
    if (error instanceof NoResponse) return { failure: { kind: error.kind, message: error.message } };
    throw error;
  } finally {
    await session.close();
  }
}

function isPassing({ status = 0, failure }: Outcome): boolean {
  return failure ? ['unreachable', 'dropped'].includes(failure.kind) : status === 429 || status >= 500;
}

/** Tries again for a few seconds while the endpoint is busy or not up yet, as long as `isAwaited` holds. */
export async function post(
  context: Context,
  url: string,
  caller: Caller,
  body: string,
  isAwaited: () => boolean,
): Promise<Outcome> {
  let outcome: Outcome = {};
  await quietly(() =>
    context.eventually('an accepted notification', async () => {
      outcome = await postOnce(context, url, caller, body);
      if (caller === 'server' && isPassing(outcome) && isAwaited()) fail('the endpoint is not ready');
    }),
  );
  return outcome;
}
