import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** The top-level folders that each one may import. Suites and mocks meet only over HTTP. */
const layers = {
  cli: ['runner'],
  runner: ['suites', 'mocks', 'formats', 'fixtures', 'schemas'],
  suites: ['formats', 'fixtures', 'schemas'],
  mocks: ['formats', 'fixtures', 'schemas'],
  fixtures: ['formats', 'schemas'],
  formats: ['schemas'],
  schemas: [],
};

const importRules = Object.entries(layers).map(([layer, allowed]) => {
  const forbidden = [...Object.keys(layers), 'tests', 'bench'].filter((to) => to !== layer && !allowed.includes(to));
  const path = `^(\\.\\.\\u002F)+(${forbidden.join('|')})\\u002F`;
  const message = `${layer}/ may import only ${[layer, ...allowed].join('/, ')}/.`;
  return {
    files: [`${layer}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: path, message }] }],
      'no-restricted-syntax': ['error', { selector: `ImportExpression > Literal[value=/${path}/]`, message }],
    },
  };
});

export default defineConfig(
  { ignores: ['dist', 'plumbline-report', 'test-results', 'allure-results'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    rules: {
      eqeqeq: 'error',
      'max-lines': ['error', { max: 400 }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['**/*.ts'],
    ignores: ['tests/**', 'vitest.config.ts'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/await-thenable': 'error',
    },
  },
  { files: ['tests/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  importRules,
);
