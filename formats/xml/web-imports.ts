/** Answers a schema's imports of web addresses from a local folder. Nothing is ever fetched. */
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { xmlRegisterInputProvider } from 'libxml2-wasm';
import { fsInputProviders } from 'libxml2-wasm/lib/nodejs.mjs';
import { filesUnder, readUserFile } from '../files.js';
import { loadSchema, type XmlSchema } from './schema.js';

export interface SchemaFile {
  path: string;
  text: string;
}

/** The attributes of each start tag with this local name. Not parsed, as catalogues and W3C schemas have DOCTYPEs. */
export function tagsIn(text: string, name: string): Partial<Record<string, string>>[] {
  const tags = text.replace(/<!--[^]*?-->/g, '').match(new RegExp(`<(?:[\\w.-]+:)?${name}\\s[^>]*>`, 'g')) ?? [];
  return tags.map((tag) =>
    Object.fromEntries([...tag.matchAll(/([\w:]+)\s*=\s*(["'])(.*?)\2/g)].map(([, key = '', , value]) => [key, value])),
  );
}

function fromCatalogues(url: string, folder: string): string | undefined {
  const catalogues = filesUnder(folder, ['.xml']).filter((path) => basename(path) === 'catalog.xml');
  const targets = catalogues.flatMap((path) => {
    const text = readUserFile(path, 'catalogue').toString();
    const exact = tagsIn(text, '(?:uri|system)').filter((entry) => (entry.name ?? entry.systemId) === url);
    const rewritten = tagsIn(text, 'rewrite(?:URI|System)').flatMap((entry) => {
      const start = entry.uriStartString ?? entry.systemIdStartString;
      return start && url.startsWith(start) ? [join(entry.rewritePrefix ?? '', url.slice(start.length))] : [];
    });
    return [...exact.flatMap(({ uri }) => uri ?? []), ...rewritten].map((target) => resolve(dirname(path), target));
  });
  return targets.find((target) => existsSync(target));
}

const steps = (path: string): string[] => path.split(/[\\/]/);

function sharedSteps(a: string[], b: string[]): number {
  const index = a.findIndex((step, at) => step !== b[at]);
  return index < 0 ? a.length : index;
}

/** Among files of the right name or namespace: the one whose path ends most like the address, then the nearest. */
function bestMatch(url: string, files: readonly SchemaFile[], importer: string): string | undefined {
  const imports = files.filter(({ text }) => text.includes(url)).flatMap(({ text }) => tagsIn(text, 'import'));
  const namespace = imports.find(({ schemaLocation }) => schemaLocation === url)?.namespace;
  const fits = ({ path, text }: SchemaFile): boolean =>
    namespace ? tagsIn(text, 'schema')[0]?.targetNamespace === namespace : basename(path) === basename(url);
  const likeness = (path: string): number => sharedSteps(steps(path).reverse(), steps(url).reverse());
  const nearness = (path: string): number => sharedSteps(steps(path), steps(importer));
  const candidates = files.filter(fits).map(({ path }) => path);
  return candidates.sort((a, b) => likeness(b) - likeness(a) || nearness(b) - nearness(a))[0];
}

/** The file in a folder that stands for a web address. */
export function localCopyOf(
  url: string,
  importer: string,
  folder: string,
  files: readonly SchemaFile[],
): string | undefined {
  return fromCatalogues(url, folder) ?? bestMatch(url, files, importer);
}

let localCopy: ((url: string) => string | undefined) | undefined;
let registered = false;

export function loadWithLocalImports(path: string, folder: string, files: readonly SchemaFile[]): XmlSchema {
  registered ||= xmlRegisterInputProvider({
    ...fsInputProviders,
    match: (url) => localCopy !== undefined && /^https?:/i.test(url),
    open: (url) => {
      const copy = localCopy?.(url);
      return copy === undefined ? undefined : fsInputProviders.open(copy);
    },
  });
  localCopy = (url) => localCopyOf(url, path, folder, files);
  try {
    return loadSchema(path);
  } finally {
    localCopy = undefined;
  }
}
