import { InputError } from '../errors.js';
import { filesUnder, readUserFile } from '../files.js';
import type { XmlElement } from './element.js';
import { parseXml, XmlSyntaxError } from './parse.js';
import { loadSchema, type XmlSchema } from './schema.js';

const XSD = { xs: 'http://www.w3.org/2001/XMLSchema' };

/** Compiles the XSD below a folder that declares the global element `name` in `namespace`. */
export function schemaInFolder(folder: string, namespace: string, name: string): XmlSchema {
  const declares = (schema: XmlElement): boolean =>
    schema.attribute('targetNamespace') === namespace &&
    schema.all('xs:element', XSD).some((each) => each.attribute('name') === name);
  const unreadable: string[] = [];
  for (const file of filesUnder(folder, ['.xsd'])) {
    try {
      if (declares(parseXml(readUserFile(file, 'schema')))) return loadSchema(file);
    } catch (error) {
      if (!(error instanceof XmlSyntaxError)) throw error;
      unreadable.push(` Could not read ${file}:${error.line}: ${error.reason}.`);
    }
  }
  throw new InputError(`No .xsd file in ${folder} declares ${name} in ${namespace}.${unreadable.join('')}`);
}
