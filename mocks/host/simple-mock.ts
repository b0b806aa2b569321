import type { MockContext, MockDefinition } from './definition.js';
import type { Variant } from './variant.js';
import type { Handler } from './handler.js';

export interface SimpleMock {
  /** The `mock` that its suite names. */
  name: string;
  /** The id of that suite. The default is the mock's name. */
  suite?: string;
  title: string;
  /** Builds the reference server, with each of its objects added to `context.parts`. It runs again at each reset. */
  start(context: MockContext): Handler;
  /** What the suite needs to reach the mock besides its URL, such as `headers` or `options`. */
  target?: Record<string, unknown>;
  variants: readonly Variant[];
}

/** A mock that keeps its data in memory. The host adds TLS, the control API, the console and the msw adapter. */
export function simpleMock({ name, suite = name, title, start, target = {}, variants }: SimpleMock): MockDefinition {
  return {
    name,
    title,
    profiles: ['default'],
    format: { migrations: ['SELECT 1'] },
    variants: () => Promise.resolve(variants),
    open(context) {
      let handler = start(context);
      return {
        serve: (request, connection) => handler(request, connection),
        clear() {
          context.parts.rebuild(() => (handler = start(context)));
        },
        loadSamples: () => undefined,
        load: (paths) => ({ loaded: 0, refused: paths.map((path) => `${path}: this mock loads no files`) }),
        targets: () => ({ [suite]: target }),
      };
    },
  };
}
