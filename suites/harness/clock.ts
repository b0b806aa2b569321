/** Moving the target's clock through the hook, and putting it back. */
import { SECOND } from '../../formats/time.js';
import { CannotRemove } from './cleanup.js';
import type { Context } from './context.js';
import type { Effect } from './effects.js';
import { defineRemover } from './removers.js';
import { Interrupted, Untested } from './signals.js';
import { sipDate } from './transport/sip/time.js';

export const CLOCK: Effect = {
  id: 'clock',
  does: "move the target's clock forward, by up to 35 days at a time",
  lasting: ({ hookRewindsClock }) =>
    hookRewindsClock
      ? 'the clock is put back, but data that expires meanwhile may stay expired'
      : 'the clock stays ahead (see hookRewindsClock), and other data may expire',
  needsHook: true,
};

interface Move {
  seconds: number;
  /** The target's clock minus ours, before the move. */
  skewMs: number;
  /** False while the hook is at work, in either direction: a kill then leaves it open whether the clock has moved. */
  isCertain: boolean;
}

/** The target's clock minus ours, by its `Date` header. NaN if it sends none. */
export async function measureSkew(context: Context): Promise<number> {
  const { target, http } = context;
  // A SIP target is asked apart from the run, since it need not take an OPTIONS kindly.
  const date = /^https?:/.test(target.url)
    ? (await http.get('')).header('date')
    : await context.visit(new URL(target.url), target, sipDate);
  return Date.parse(date ?? '') - Date.now();
}

async function showsMove(context: Context, { seconds, skewMs }: Move): Promise<boolean> {
  const skewNow = await measureSkew(context);
  if (Number.isNaN(skewNow))
    throw new CannotRemove('the hook was cut off, and the target does not tell its time: check its clock');
  return skewNow - skewMs > (seconds * SECOND) / 2;
}

/** Putting a clock back twice would do harm, so a move that is in doubt is looked up in the target's `Date` header. */
const clockRemover = defineRemover<Move>({
  kind: 'clock',
  async remove(context, move, update) {
    if (!move.isCertain && !(await showsMove(context, move))) return;
    update({ ...move, isCertain: false });
    await context.hook('clock', String(-move.seconds)).catch((error: unknown) => {
      // The hook is missing, declined or was not started, so the clock is where it was.
      if (error instanceof Untested || error instanceof Interrupted) update(move);
      throw error;
    });
    context.setClockSkew(move.skewMs);
  },
});

/** Moves the target's clock forward. Only for checks declared `alone`, and with the effect `CLOCK`. */
export async function advanceClock(context: Context, ms: number): Promise<void> {
  context.requireHook('clock');
  context.causes(CLOCK);
  const move = { seconds: Math.ceil(ms / SECOND), skewMs: context.clockSkewMs, isCertain: false };
  const what = `a clock that is ${move.seconds} s ahead`;
  const undo = context.target.hookRewindsClock ? context.cleanup.record(what, clockRemover, move) : undefined;
  const entry = undo ?? context.cleanup.cannotRemove(what, 'the hook does not put it back (see hookRewindsClock)');
  try {
    await context.hook('clock', String(move.seconds));
  } catch (error) {
    if (error instanceof Untested) entry.forget();
    throw error;
  }
  undo?.update({ ...move, isCertain: true });
  context.setClockSkew(move.skewMs + move.seconds * SECOND);
}
