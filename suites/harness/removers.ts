import type { Context } from './context.js';

/**
 * Removes one kind of thing from a target, given only what was written down before the thing was created. The run's own
 * clean-up and `plumbline clean` both use it. So it must be safe to repeat, and content if the thing never came to be.
 */
export interface Remover<Data> {
  /** Permanent, as is the form of `Data`: records on disk name it. */
  kind: string;
  /** `update` replaces the data on disk, for a removal that takes steps which must not be repeated. */
  remove(context: Context, data: Data, update: (data: Data) => void): Promise<unknown>;
  /** Such things do not depend on each other, so several can be removed at a time. */
  independent?: boolean;
}

/** Thrown by a remover which finds that trying again would not help. The thing is listed, and taken off the record. */
export class CannotRemove extends Error {}

const removers = new Map<string, Remover<unknown>>();

/** `Data` must be JSON, and hold no secret. */
export function defineRemover<Data>(remover: Remover<Data>): Remover<Data> {
  removers.set(remover.kind, remover);
  return remover;
}

/** A suite's removers are known once its checks have been loaded. */
export function removerOf(kind: string): Remover<unknown> | undefined {
  return removers.get(kind);
}
