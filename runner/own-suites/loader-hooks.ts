/** Node's module hooks for a user's own suite: they read its TypeScript, and give it this very copy of the kit. */
import { existsSync, readFileSync } from 'node:fs';
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { transform } from 'sucrase';

const KIT = new URL('../kit.js', import.meta.url).href;
/** The URLs of the suites' folders, each with a final slash. */
const folders: string[] = [];

const isOwn = (url = ''): boolean =>
  folders.some((folder) => url.startsWith(folder) && !url.slice(folder.length).includes('node_modules/'));

export const initialize: InitializeHook<string> = (folder) => void folders.push(folder);

export const resolve: ResolveHook = (specifier, context, next) => {
  if (specifier === 'plumbline/kit') return { url: KIT, shortCircuit: true };
  if (!isOwn(context.parentURL) || !/^\.\.?\/.*\.js$/.test(specifier)) return next(specifier, context);
  // TypeScript has an import name the file that it would be compiled to.
  const source = specifier.replace(/js$/, 'ts');
  return next(existsSync(new URL(source, context.parentURL)) ? source : specifier, context);
};

export const load: LoadHook = (url, context, next) => {
  if (!isOwn(url) || !/\.[jt]s$/.test(url)) return next(url, context);
  const filePath = fileURLToPath(url);
  const text = readFileSync(filePath, 'utf8');
  // Every line stays where it was, so a stack trace needs no source map.
  const { code } = transform(text, {
    transforms: url.endsWith('.ts') ? ['typescript'] : [],
    disableESTransforms: true,
    filePath,
  });
  return { format: 'module', source: code, shortCircuit: true };
};
