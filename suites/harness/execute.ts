import { InputError } from '../../formats/errors.js';
import { clip, printable } from '../../formats/text.js';
import { Context } from './context.js';
import { isProblem, outcomeOf, type Outcome, type Status } from './outcome.js';
import type { Session } from './session.js';
import { Blocked, Interrupted, NotApplicable, Untested, Violation } from './signals.js';
import type { Check } from './suite.js';
import type { Exchange } from './transport/exchange.js';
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

/** Runs one check and its clean-up. It never rejects. Playwright and `prove` both come through here. */
export async function execute(check: Check, session: Session, interruption?: AbortSignal): Promise<Outcome> {
  const started = Date.now();
  const context = new Context(session, check.id, interruption);
  const profile = context.profile ?? check.suite.profiles[0];
  if (!check.requirements.some(({ profiles }) => profiles?.includes(profile) ?? true)) {
    return outcomeOf(check, 'not-applicable', `outside the profile ${profile}`);
  }

  let ending: Ending = { status: 'pass', message: '' };
  try {
    await check.run(context, session.findings?.facts);
  } catch (error) {
    ending = endingOf(error, check);
    const overdue = (error instanceof Blocked ? error.cause : error) instanceof Overdue;
    if (overdue && check.level === 'MUST') session.patience.lateness.proven = true;
  }
  const leftovers = await context.close();

  const clean = (text: string): string => printable(clip(session.redactor.message(text), 2000));
  const { exchanges, omitted, traffic } = context.recorder;
  const { result } = outcomeOf(check, ending.status, clean(ending.message));
  if (ending.exchange && !exchanges.includes(ending.exchange)) exchanges.push(ending.exchange);
  if (isProblem(ending.status)) result.curl = (ending.exchange ?? exchanges.at(-1))?.curl;
  if (context.notes.length > 0) result.notes = context.notes.map(clean);
  result.durationMs = Date.now() - started;
  return { result, exchanges, omitted, leftovers, traffic, measurements: context.measurements };
}
