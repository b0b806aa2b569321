/** The second XSD engine: an optional native addon. It sees only text that the default parser has accepted. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageRoot } from '../../schemas/index.js';
import { InputError, messageOf } from '../errors.js';
import type { XmlElement } from './element.js';
import type { XmlProblem } from './parse.js';
import { schemaSet } from './schema-set.js';
import { toXml } from './write.js';

/** Declared here, so that the build does not need the package. */
interface NativeDocument {
  validate(schema: NativeDocument): boolean;
  validationErrors: { line: number | null; level: number; message: string }[];
}

interface Addon {
  parseXml(text: string, options: { nonet: true; big_lines?: true; baseUrl?: string }): NativeDocument;
}

const ERROR_LEVEL = 2;
let addon: Addon | undefined;

export function loadLibxmljs(): Addon {
  try {
    return (addon ??= createRequire(import.meta.url)('libxmljs2') as Addon);
  } catch {
    throw new InputError(
      `The libxmljs2 engine is not built for this Node.js. Run "npm install --include=optional --ignore-scripts" and ` +
        `"npm rebuild libxmljs2" in ${packageRoot} (it may need a C++ compiler, Python and two minutes), or leave out --xsd-engine.`,
    );
  }
}

const withoutDeclaration = (text: string): string => text.replace(/^<\?xml\s[^>]*>/, '');

let scratch: string | undefined;

function scratchFolder(): string {
  if (scratch) return scratch;
  const folder = mkdtempSync(join(tmpdir(), 'plumbline-xsd-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return (scratch = folder);
}

/** The addon has no hook for imports and could fetch them, so it gets copies that point only at each other. */
function copyOffline(main: string, folder?: string): string {
  const { members } = schemaSet(main, folder);
  const copies = mkdtempSync(join(scratchFolder(), 'set-'));
  const paths = [...members.keys()];
  const copyOf = (path = ''): string => join(copies, `${paths.indexOf(path)}.xsd`);
  for (const [path, { text, targets }] of members) {
    if (/<!ENTITY\s[^>"']*\s(SYSTEM|PUBLIC)\s/.test(text)) {
      throw new InputError(`Cannot compile the schema ${path}: it declares an external entity.`);
    }
    const offline = withoutDeclaration(text).replace(
      /(?<=\sschemaLocation\s*=\s*)(["'])([^]*?)\1/g,
      (_, _quote, location: string) => `"${pathToFileURL(copyOf(targets.get(location))).href}"`,
    );
    writeFileSync(copyOf(path), offline);
  }
  return copyOf(main);
}

const schemas = new Map<string, NativeDocument>();

/** Validates one element as a document of its own. */
export function libxmljsViolations(element: XmlElement, schemaFile: string, folder?: string): XmlProblem[] {
  const { parseXml } = loadLibxmljs();
  // The nth start tag is written to end on line n + 1, which leads back to the element's own line.
  const elements = [element, ...element.descendants()];
  const xml = toXml(element)
    .replaceAll('\n', '&#10;')
    .replace(/(<[^/][^>]*?)(\/?>)/g, '$1\n$2');
  try {
    let schema = schemas.get(schemaFile);
    if (!schema) {
      const copy = copyOffline(schemaFile, folder);
      schema = parseXml(readFileSync(copy, 'utf8'), { nonet: true, baseUrl: pathToFileURL(copy).href });
      schemas.set(schemaFile, schema);
    }
    const document = parseXml(xml, { nonet: true, big_lines: true });
    if (document.validate(schema)) return [];
    return document.validationErrors
      .filter(({ level }) => level >= ERROR_LEVEL)
      .map(({ line, message }) => ({ line: (elements[(line ?? 0) - 2] ?? element).line, message: message.trim() }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`libxmljs2 cannot use the schema ${schemaFile}: ${messageOf(error).trim()}`);
  }
}
