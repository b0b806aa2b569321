import { readdirSync } from 'node:fs';
import { readText } from './folders.js';

const pages = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : []))];

/** Each code block that imports the package, with the lines that its `// prints` comments promise. */
export const docExamples = pages.flatMap((page) =>
  [...readText(page).matchAll(/^```(?:ts|js|typescript|javascript)\n([^]*?)^```/gm)]
    .map(([, code = '']) => code)
    .filter((code) => /['"]plumbline['"]/.test(code))
    .map((code, index) => ({
      name: `${page}, example ${index + 1}`,
      code,
      prints: [...code.matchAll(/\/\/ prints (.*)/g)].map(([, line]) => `${line}\n`).join(''),
    })),
);
