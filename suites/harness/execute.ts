import { setMaxListeners } from 'node:events';
import { InputError } from '../../formats/errors.js';
import { clip, printable } from '../../formats/text.js';
import { Context } from './context.js';
import { isProblem, outcomeOf, type Outcome, type Status } from './outcome.js';
import type { Findings, Session } from './session.js';
import { Blocked, Interrupted, NotApplicable, Untested, Violation } from './signals.js';
import { appliesIn, type Check } from './suite.js';
import type { Timeouts } from './target.js';
import type { Exchange } from './transport/exchange.js';
import type { ExchangeObserver } from './transport/recorder.js';
import { Overdue } from './waiting.js';

interface Ending {
  status: Status;
  message: string;
  exchange?: Exchange;
}

function endingOf(error: unknown, { level }: Check): Ending {
  if (!(error instanceof Error)) return { status: 'error', message: String(error) };
  const { message } = error;
  if (error instanceof Violation)
    return { status: level === 'MUST' ? 'fail' : 'warn', message, exchange: error.exchange };
  if (error instanceof Blocked) return { status: 'blocked', message, exchange: error.exchange };
  if (error instanceof InputError) return { status: 'blocked', message };
  if (error instanceof Untested || error instanceof Interrupted) return { status: 'untested', message };
  if (error instanceof NotApplicable) return { status: 'not-applicable', message };
  return { status: 'error', message: error.stack ?? message };
}

const STEPS_PER_CHECK = 60;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Far more than any check needs. It ends one that a target keeps busy while staying within every other limit. */
function checkLimitMs({ requestMs, deadlineMs, downloadMs }: Timeouts): number {
  return Math.min(downloadMs + STEPS_PER_CHECK * (requestMs + deadlineMs), LONGEST_TIMER_MS);
}

function overtime(limitMs: number, last: Exchange | undefined): Violation {
  const doing = last ? `, last with ${last.request.method} ${last.request.url}` : '';
  return new Violation(
    `the target kept the check busy for over ${limitMs} ms${doing} (raise timeouts.downloadMs to allow more)`,
  );
}

/** A delay that a check of timing can absorb. */
const HARMLESS_DELAY_MS = 1000;
const DURING_PROBE = 'during the first probe, ';

/** A rate limit can keep a check from judging, but never fails it, whatever the check made of the answer. */
function allowingForRateLimit(ending: Ending, { throttle, isTimed }: Context, probing: Findings['rateLimit']): Ending {
  const { obstacle, heldMs } = throttle;
  if (ending.status === 'error') return ending;
  if (obstacle && ending.status !== 'blocked')
    return { status: 'blocked', message: obstacle.message, exchange: obstacle.exchange };
  // A probe passes over what it cannot read, so it may have taken the limit for something that the target lacks.
  if (probing && ['fail', 'warn', 'not-applicable'].includes(ending.status))
    return {
      ...ending,
      status: 'blocked',
      message: `${DURING_PROBE}${probing.message}. The check saw: ${ending.message}`,
    };
  if (!isTimed || heldMs < HARMLESS_DELAY_MS || !['fail', 'warn'].includes(ending.status)) return ending;
  const delay = `the check depends on timing, and a rate limit or --rate held its requests back for ${Math.round(heldMs)} ms`;
  return { ...ending, status: 'blocked', message: `${delay}: ${ending.message}` };
}

/** Runs one check and its clean-up. It never rejects. Playwright and `prove` both come through here. */
export async function execute(
  check: Check,
  session: Session,
  interruption?: AbortSignal,
  observer?: ExchangeObserver,
): Promise<Outcome> {
  const started = Date.now();
  const expiry = new AbortController();
  const signal = interruption ? AbortSignal.any([interruption, expiry.signal]) : expiry.signal;
  setMaxListeners(0, signal); // Each open request listens.
  const context = new Context(session, check.id, signal, observer);
  const profile = context.profile ?? check.suite.profiles[0];
  if (!appliesIn(check, profile)) {
    return outcomeOf(check, 'not-applicable', `outside the profile ${profile}`);
  }
  const rateLimit = session.findings?.rateLimit;
  if (rateLimit?.hasFacts === false) return outcomeOf(check, 'blocked', `${DURING_PROBE}${rateLimit.message}`);

  let ending: Ending = { status: 'pass', message: '' };
  const limitMs = checkLimitMs(session.target.timeouts);
  // An interruption unwinds the whole check, where a violation could be caught and the step tried again.
  const timer = setTimeout(() => expiry.abort(new Interrupted()), limitMs);
  try {
    await session.redactor.guarding(() => check.run(context, session.findings?.facts));
  } catch (error) {
    const expired = expiry.signal.aborted && error instanceof Interrupted;
    context.isTimed ||= expired;
    ending = endingOf(expired ? overtime(limitMs, context.recorder.exchanges.at(-1)) : error, check);
    const overdue = (error instanceof Blocked ? error.cause : error) instanceof Overdue;
    if (overdue && check.level === 'MUST') session.patience.lateness.proven = true;
  }
  clearTimeout(timer);
  ending = allowingForRateLimit(ending, context, rateLimit);
  const effects = { ids: [...context.effects].map(({ id }) => id), hasWritten: context.hasWritten };
  const leftovers = await context.close();

  const clean = (text: string): string => printable(clip(session.redactor.text(text), 2000));
  const { exchanges, omitted, traffic } = context.recorder;
  const { result } = outcomeOf(check, ending.status, clean(ending.message));
  if (ending.exchange && !exchanges.includes(ending.exchange)) exchanges.push(ending.exchange);
  if (isProblem(ending.status)) result.curl = (ending.exchange ?? exchanges.at(-1))?.curl;
  if (context.notes.length > 0) result.notes = context.notes.map(clean);
  result.durationMs = Date.now() - started;
  return { result, exchanges, omitted, leftovers, traffic, measurements: context.measurements, effects };
}
