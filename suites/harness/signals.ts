/** The ways in which a check ends early. Anything else that it throws is our own bug. */
import type { Exchange } from './transport/exchange.js';

/** The target did something that the specification rules out. */
export class Violation extends Error {
  override name = 'Violation';
  /** The request that shows it; the latest one when absent. */
  readonly exchange: Exchange | undefined;

  constructor(message: string, exchange?: Exchange) {
    super(message);
    this.exchange = exchange;
  }
}

/** The check could not reach the point where it would judge. */
export class Blocked extends Error {
  override name = 'Blocked';
  readonly exchange: Exchange | undefined;

  constructor(message: string, cause?: { exchange: Exchange | undefined }) {
    super(message, { cause });
    this.exchange = cause?.exchange;
  }
}

export class Untested extends Error {
  override name = 'Untested';
}

export class NotApplicable extends Error {
  override name = 'NotApplicable';
}

export class Interrupted extends Error {
  override name = 'Interrupted';
  override message = 'the run was interrupted';
}

export function fail(message: string, shownBy?: { exchange: Exchange }): never {
  throw new Violation(message, shownBy?.exchange);
}

/** Ends a check that needs something which the user did not give. Name the setting. */
export function untested(message: string): never {
  throw new Untested(message);
}

export function notApplicable(message: string): never {
  throw new NotApplicable(message);
}

/** Runs a step that the check relies on but does not judge. `goal` completes "could not …". */
export async function setUp<T>(goal: string, step: () => T | Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    if (error instanceof Violation) throw new Blocked(`could not ${goal}: ${error.message}`, error);
    throw error;
  }
}

/** Runs a step and hands back its violation, if it has one, instead of ending the check. */
export async function violationOf(step: () => unknown): Promise<Violation | undefined> {
  try {
    await step();
    return undefined;
  } catch (error) {
    if (error instanceof Violation) return error;
    throw error;
  }
}

/** For a text with several lawful readings: passes when one holds, else fails as the first did. */
export async function anyOf<T>(first: () => T | Promise<T>, ...others: (() => T | Promise<T>)[]): Promise<T> {
  const violations: Violation[] = [];
  for (const reading of [first, ...others]) {
    try {
      return await reading();
    } catch (error) {
      if (!(error instanceof Violation)) throw error;
      violations.push(error);
    }
  }
  throw violations[0] as Violation;
}

/** The result of a step, or nothing when the target misbehaves. For probes, which leave reporting to the checks. */
export async function quietly<T>(step: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await step();
  } catch (error) {
    if (error instanceof Violation) return undefined;
    throw error;
  }
}

/** Like `quietly`, but a step that is blocked or untested gives nothing too. */
export function ifPossible<T>(step: () => T | Promise<T>): Promise<T | undefined> {
  return quietly(step).catch((error: unknown) => {
    if (error instanceof Blocked || error instanceof Untested) return undefined;
    throw error;
  });
}
