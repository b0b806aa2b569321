import { InputError } from '../../formats/errors.js';
import { printable } from '../../formats/text.js';
import { SECOND } from '../../formats/time.js';
import { Context } from './context.js';
import type { Session } from './session.js';
import { Blocked, Violation } from './signals.js';
import type { Suite } from './suite.js';
import { NoResponse, type FailureKind } from './transport/failure.js';
import type { Reply } from './transport/reply.js';

type Send = () => Promise<Reply>;

const ADVICE: Partial<Record<FailureKind, string>> = {
  unreachable: 'Check the URL, and that the server is running.',
  proxy: 'Check the URL, and the proxy with its credentials (--proxy, or HTTPS_PROXY and NO_PROXY).',
  untrusted: 'Check the host name, and name the certificate authority with --ca.',
  handshake: 'Check the scheme of the URL, and the client certificate (--cert and --key).',
  dropped: 'Check the scheme of the URL, and whether the server wants a client certificate (--cert and --key).',
  timeout: 'If the server is merely slow, raise --timeout.',
};

/** The `Date` header has whole seconds, so a small difference means nothing. */
const NEGLIGIBLE_SKEW_MS = 3 * SECOND;

/** Ends the run before it starts, because the target does not take the user's credentials. */
export function credentialsRefused(reply: Reply): never {
  const { method, url } = reply.exchange.request;
  throw new InputError(
    `the credentials were refused: ${method} ${url} answered ${reply.status}. Check --header, or --cert and --key.`,
  );
}

/**
 * Sends requests that any working target answers, and stops the run when all of them show one cause. A single odd
 * answer does not stop it: that is for the checks to report. `lastResort` is tried before 404s are blamed on the URL.
 * It also sets the context's clock by the target's.
 */
export async function firstContact(context: Context, requests: readonly Send[], lastResort?: Send): Promise<void> {
  const settled = await Promise.allSettled(requests.map(async (send) => ({ reply: await send(), at: Date.now() })));
  const answers = settled.flatMap((each) => (each.status === 'fulfilled' ? [each.value] : []));
  const [first] = answers;
  if (!first) throw (settled[0] as PromiseRejectedResult).reason;

  const found = answers.map(({ reply }) => reply).filter(({ status }) => status !== 404);
  if (found.length === 0) {
    if (lastResort && (await lastResort()).status !== 404) return;
    const urls = answers.map(({ reply }) => reply.exchange.request.url).join(', ');
    throw new InputError(
      `everything answers 404 (${urls}). Check that the URL is the service root, with any path prefix.`,
    );
  }
  if (found.every(({ status }) => status === 407)) throw new InputError('the proxy refused its credentials (407).');
  if (found.every(({ status }) => status === 401 || status === 403)) credentialsRefused(found[0] as Reply);
  if (found.every((reply) => reply.status === 400 && !reply.tls && /https/i.test(reply.excerpt()))) {
    throw new InputError(`the server wants HTTPS (${first.reply.excerpt()}). Check the scheme of the URL.`);
  }

  adoptSkew(context, Date.parse(first.reply.header('date') ?? '') - first.at);
}

/** Sets the context's clock by the target's. */
export function adoptSkew(context: Context, ms: number): void {
  if (Math.abs(ms) > NEGLIGIBLE_SKEW_MS) context.setClockSkew(ms);
}

/** Runs a suite's probe and keeps its findings in the session. What the probe created lasts until that is closed. */
export async function probe(suite: Suite, session: Session, interruption?: AbortSignal): Promise<void> {
  const context = new Context(session, `${suite.id}/probe`, interruption);
  const clean = (text: string): string => printable(session.redactor.text(text));
  try {
    const { throttle } = context;
    const findings = await session.redactor
      .guarding(() => suite.probe(context))
      .catch((error: unknown) =>
        error instanceof Blocked && throttle.obstacle ? undefined : Promise.reject(error as Error),
      );
    const rateLimit = throttle.obstacle && {
      message: clean(throttle.obstacle.message),
      hasFacts: findings !== undefined,
    };
    session.findings = { facts: undefined, ...findings, notes: findings?.notes?.map(clean), rateLimit };
  } catch (error) {
    const leftovers = (await context.close()).map(({ what }) => ` Could not remove ${what}.`).join('');
    if (!(error instanceof InputError || error instanceof Violation || error instanceof Blocked)) {
      if (error instanceof Error)
        Object.assign(error, { message: clean(error.message), stack: clean(error.stack ?? '') });
      throw error;
    }
    const advice = error instanceof NoResponse ? `. ${ADVICE[error.kind] ?? ''}`.trimEnd() : '';
    throw new InputError(
      clean(`${suite.id} cannot start against ${session.target.url}: ${error.message}${advice}${leftovers}`),
    );
  }
  session.closeWith(context);
}
