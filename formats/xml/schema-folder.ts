import { InputError } from '../errors.js';
import { filesUnder, readUserFile } from '../files.js';
import type { XmlElement } from './element.js';
import { parseXml, XmlSyntaxError } from './parse.js';
import type { XmlSchema } from './schema.js';
import { loadWithLocalImports, type SchemaFile } from './web-imports.js';

const XSD = { xs: 'http://www.w3.org/2001/XMLSchema' };

interface Search {
  schema?: XmlSchema;
  /** A sentence for each file that might have been the one. */
  unreadable: string[];
}

const searches = new Map<string, Search>();

const folders = new Map<string, (SchemaFile & { bytes: Buffer })[]>();

/** The XSD files below a folder, read once. */
export function schemaFilesIn(folder: string): (SchemaFile & { bytes: Buffer })[] {
  const files =
    folders.get(folder) ??
    filesUnder(folder, ['.xsd']).map((path) => {
      const bytes = readUserFile(path, 'schema');
      return { path, bytes, text: bytes.toString('latin1').replaceAll('\0', '') };
    });
  folders.set(folder, files);
  return files;
}

function search(folder: string, namespace: string, name: string): Search {
  const declares = (schema: XmlElement): boolean =>
    (schema.attribute('targetNamespace') ?? '') === namespace &&
    schema.all('xs:element', XSD).some((each) => each.attribute('name') === name);
  const files = schemaFilesIn(folder);
  const mayDeclare = ({ text }: SchemaFile): boolean =>
    namespace ? text.includes(namespace) : text.includes(name) && !text.includes('targetNamespace');
  const unreadable: string[] = [];
  for (const { path, bytes } of files.filter(mayDeclare)) {
    try {
      if (declares(parseXml(bytes))) return { schema: loadWithLocalImports(path, folder, files), unreadable };
    } catch (error) {
      if (!(error instanceof XmlSyntaxError)) throw error;
      unreadable.push(` Could not read ${path}:${error.line}: ${error.reason}.`);
    }
  }
  return { unreadable };
}

function notFound(folder: string, namespace: string, name: string, unreadable: string[] = []): InputError {
  return new InputError(`No .xsd file in ${folder} declares ${name} in ${namespace}.${unreadable.join('')}`);
}

/** Like `schemaInFolder`, but a folder that has no such schema, and no broken file that may be it, is no error. */
export function findSchemaInFolder(folder: string, namespace: string, name: string): XmlSchema | undefined {
  const key = JSON.stringify([folder, namespace, name]);
  const found = searches.get(key) ?? search(folder, namespace, name);
  searches.set(key, found);
  if (!found.schema && found.unreadable.length > 0) throw notFound(folder, namespace, name, found.unreadable);
  return found.schema;
}

/** Compiles the XSD below a folder that declares the global element `name` in `namespace`. */
export function schemaInFolder(folder: string, namespace: string, name: string): XmlSchema {
  const schema = findSchemaInFolder(folder, namespace, name);
  if (!schema) throw notFound(folder, namespace, name);
  return schema;
}
