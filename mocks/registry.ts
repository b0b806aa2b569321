import type { MockDefinition } from './host/definition.js';

/** Every mock, by name. Each loads on demand. */
export const mocks: Record<string, () => Promise<MockDefinition>> = {
  mise: async () => (await import('./mise/index.js')).mise,
  s124: async () => (await import('./s124/index.js')).s124,
  nena: async () => (await import('./nena/index.js')).nena,
};
