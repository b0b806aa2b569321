import { expect, test, vi } from 'vitest';
import { InputError } from '../../formats/errors.js';
import { requireEngine } from '../../formats/judging/xsd.js';

vi.mock('node:module', () => ({
  createRequire: () => () => {
    throw new Error('Could not locate the bindings file.');
  },
}));

test('an engine that is not built says how to build it', () => {
  expect(() => requireEngine('libxmljs2')).toThrow(InputError);
  expect(() => requireEngine('libxmljs2')).toThrow('npm rebuild libxmljs2');
  expect(() => requireEngine('libxml2-wasm')).not.toThrow();
});
