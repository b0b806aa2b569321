import type { Target } from './target.js';

/** Something that a check does to the target which others can see. A run announces these before its first write. */
export interface Effect {
  /** Permanent: `list checks` shows it. */
  id: string;
  /** Completes "It will …". */
  does: string;
  /** What is left once it has been undone, such as a line in a history. */
  trace?: string;
  /** Why it cannot be undone. A function is given no profile while the probe has yet to detect one. */
  lasting?: string | ((target: Target, profile: string | undefined) => string | undefined);
  /** Without a hook it cannot happen. */
  needsHook?: boolean;
}

export function lastingReason({ lasting }: Effect, target: Target, profile = target.profile): string | undefined {
  return typeof lasting === 'function' ? lasting(target, profile) : lasting;
}
