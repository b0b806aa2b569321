import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import * as libxml from 'libxml2-wasm';
import { xmlRegisterFsInputProviders } from 'libxml2-wasm/lib/nodejs.mjs';
import { InputError, messageOf } from '../errors.js';
import type { XmlElement } from './element.js';
import { nativeChildren, problemsOf, rootOf, withDocument, type XmlProblem, type XmlSource } from './parse.js';

/** A compiled XSD. It lives as long as the process, and keeps its source document, which libxml2 points into. */
export interface XmlSchema {
  readonly path: string;
  readonly validator: libxml.XsdValidator;
  readonly source: libxml.XmlDocument;
}

const compiled = new Map<string, XmlSchema | InputError>();
xmlRegisterFsInputProviders();

/** Compiles an XSD file once. Its imports are read from disk, never from the network. */
export function loadSchema(file: string): XmlSchema {
  const path = resolve(file);
  let schema = compiled.get(path);
  if (!schema) {
    try {
      const source = libxml.XmlDocument.fromBuffer(readFileSync(path), { url: path });
      schema = { path, source, validator: libxml.XsdValidator.fromDoc(source) };
    } catch (error) {
      schema = new InputError(`Cannot compile the schema ${file}: ${messageOf(error).trim()}`);
    }
    compiled.set(path, schema);
  }
  if (schema instanceof InputError) throw schema;
  return schema;
}

export function violations(schema: XmlSchema, element: libxml.XmlElement): XmlProblem[] {
  try {
    schema.validator.validate(element);
    return [];
  } catch (error) {
    if (error instanceof libxml.XmlLibError) return problemsOf(error);
    throw error;
  }
}

export type SchemaChoice = XmlSchema | ((element: XmlElement, depth: number) => XmlSchema | undefined);

/**
 * Parses and validates. A function picks a schema for each outermost element that it knows. Each of those is judged
 * by itself, so two records in one envelope may use the same `xs:ID`. Lines count from the top of the source.
 */
export function validateXml(source: XmlSource, choice: SchemaChoice): { root: XmlElement; problems: XmlProblem[] } {
  const schemaFor = typeof choice === 'function' ? choice : () => choice;
  const visit = (native: libxml.XmlElement, copy: XmlElement, depth: number): XmlProblem[] => {
    const schema = schemaFor(copy, depth);
    if (schema) {
      const problems = violations(schema, native);
      if (depth > 0) native.remove(); // Frees the ids that it registered.
      return problems;
    }
    const copies = copy.elements;
    return nativeChildren(native)
      .filter((child) => child instanceof libxml.XmlElement)
      .flatMap((child, index) => visit(child, copies[index] as XmlElement, depth + 1));
  };
  return withDocument(source, (document) => {
    const root = rootOf(source, document);
    return { root, problems: visit(document.root, root, 0) };
  });
}
