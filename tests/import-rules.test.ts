import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';

// The snippets are in no TypeScript project, so the rules that need one are off.
const eslint = new ESLint({ overrideConfig: tseslint.configs.disableTypeChecked });

test.each([
  ['suites/a/b.ts', "import '../../mocks/registry.js';", true],
  ['suites/a/b.ts', "await import('../../mocks/registry.js');", true],
  ['mocks/a/b.ts', "export * from '../../suites/registry.js';", true],
  ['cli/a.ts', "import '../suites/registry.js';", true],
  ['formats/a.ts', "import '../fixtures/pki.js';", true],
  ['suites/a/b.ts', "import '../../formats/time.js';", false],
  ['runner/a.ts', "import '../mocks/registry.js';", false],
])('in %s, %s is refused: %s', async (filePath, code, refused) => {
  const [result] = await eslint.lintText(code, { filePath });
  expect(result?.messages).toMatchObject(refused ? [{ message: expect.stringContaining('may import only') }] : []);
});
