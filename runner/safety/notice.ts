/** What a run says before its first write: all that it will do which others can see or which cannot be undone. */
import { plural } from '../../formats/text.js';
import { lastingReason, type Effect } from '../../suites/harness/effects.js';
import { appliesIn, type Check } from '../../suites/harness/suite.js';
import type { Target } from '../../suites/harness/target.js';
import type { Subject } from '../subject.js';

export interface PlannedEffect extends Pick<Effect, 'id' | 'does' | 'trace'> {
  /** Why it cannot be undone. */
  lasting?: string;
  /** `--reversible-only` keeps it from happening. */
  leftOut: boolean;
  /** The checks that declare it. */
  checks: string[];
}

export interface SuiteNotice {
  suite: string;
  target: string;
  isBundledMock: boolean;
  effects: PlannedEffect[];
}

export interface Notice {
  runId: string;
  /** Only those that judge a server. A client meets nothing but our own mock. */
  suites: SuiteNotice[];
}

const isLoopback = (url: string): boolean => /(\/\/|@|^sips?:)(localhost|127\.0\.0\.1|\[::1\])(?=[:/;]|$)/.test(url);

function effectsOn(target: Target, checks: readonly Check[]): PlannedEffect[] {
  const applying = checks.filter((check) => target.profile === undefined || appliesIn(check, target.profile));
  const possible = applying.flatMap(({ effects }) => effects).filter(({ needsHook }) => !needsHook || target.hook);
  return [...new Set(possible)].map((effect) => {
    const { id, does, trace } = effect;
    const lasting = lastingReason(effect, target);
    const declaring = applying.filter(({ effects }) => effects.includes(effect)).map((check) => check.id);
    return { id, does, trace, lasting, leftOut: !!lasting && !!target.reversibleOnly, checks: declaring };
  });
}

export function noticeOf(
  runId: string,
  subjects: readonly Subject[],
  selected: readonly Check[],
  readOnly: boolean,
): Notice {
  const suites = subjects
    .filter(({ casting }) => !casting)
    .map(({ suite, target }) => ({
      suite: suite.id,
      target: target.url,
      isBundledMock: target.controlFile !== undefined && isLoopback(target.url),
      effects: readOnly
        ? []
        : effectsOn(
            target,
            selected.filter((check) => check.suite === suite),
          ),
    }));
  return { runId, suites };
}

/** The ids of the effects that a suite's checks and probe may have. */
export function announcedFor({ suites }: Notice, suite: string): string[] | undefined {
  const effects = suites.find((each) => each.suite === suite)?.effects;
  return effects?.filter(({ leftOut }) => !leftOut).map(({ id }) => id);
}

/** Whether somebody's real system is about to be changed. */
export function callsForPause({ suites }: Notice): boolean {
  return suites.some(({ isBundledMock, effects }) => !isBundledMock && effects.some(({ leftOut }) => !leftOut));
}

function effectLines({ does, trace, lasting, leftOut, checks }: PlannedEffect): string[] {
  const count = plural(checks.length, 'check');
  if (leftOut) return [`will not ${does} (${count}), because of --reversible-only`];
  const afterwards = lasting ? `Cannot be undone: ${lasting}.` : `Undone afterwards${trace ? `, but ${trace}` : ''}.`;
  return [`will ${does} (${count})`, `  ${afterwards}`];
}

export function noticeLines({ suites }: Notice): string[] {
  return suites.flatMap(({ suite, target, effects }) => [
    `${suite} at ${target}`,
    ...(effects.length > 0 ? effects.flatMap(effectLines) : ['will change no data']).map((line) => `  ${line}`),
  ]);
}
