import { expect, test, vi } from 'vitest';
import { InputError } from '../../formats/errors.js';
import { requireEngine } from '../../formats/judging/xsd.js';

vi.mock('node:module', async (importOriginal) => {
  const { createRequire } = await importOriginal<typeof import('node:module')>();
  return {
    createRequire: (from) => (name) => {
      if (name.startsWith('libxmljs2')) throw new Error('Could not locate the bindings file.');
      return createRequire(from)(name);
    },
  };
});

test('an engine that is not built says how to build it', () => {
  expect(() => requireEngine('libxmljs2')).toThrow(InputError);
  expect(() => requireEngine('libxmljs2')).toThrow('npm rebuild libxmljs2');
  expect(() => requireEngine('libxml2-wasm')).not.toThrow();
});
