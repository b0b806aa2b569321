import { onTestFinished } from 'vitest';
import { Context } from '../../suites/harness/context.js';
import { sessionFor } from './harness.js';

/** A context that is closed when the test ends. */
export function contextFor(settings = {}) {
  const context = new Context(sessionFor(settings), 'toy/test');
  onTestFinished(() => context.close());
  return context;
}
