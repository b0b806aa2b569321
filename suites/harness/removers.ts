import type { Remover } from './cleanup.js';
import type { Context } from './context.js';

const removers = new Map<string, Remover<unknown, Context>>();

/** `Data` must be JSON, and hold no secret. */
export function defineRemover<Data>(remover: Remover<Data, Context>): Remover<Data, Context> {
  if (removers.has(remover.kind)) throw new Error(`The remover "${remover.kind}" is defined twice.`);
  removers.set(remover.kind, remover);
  return remover;
}

/** A suite's removers are known once its checks have been loaded. */
export function removerOf(kind: string): Remover<unknown, Context> | undefined {
  return removers.get(kind);
}
