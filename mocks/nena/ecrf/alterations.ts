/** The common shapes of the ECRF's faults and dialects. */
import { element, type XmlElement } from '../../../formats/xml/index.js';
import { variantsOf } from '../../host/definition.js';
import type { Alter } from '../si/alterations.js';
import type { Parts } from '../parts.js';

export const { fault, dialect } = variantsOf<Parts>('nena-ecrf', 'ecrf-');

export const withMappingAttributes =
  (changes: Record<string, string | undefined>): Alter =>
  (reference) => ({
    ecrfMappingAttributes: (boundary) => ({ ...reference.ecrfMappingAttributes(boundary), ...changes }),
  });

/** Replaces each element of a findServiceResponse that has this name. */
export const replacing =
  (name: string, replace: (old: XmlElement) => XmlElement[]): Alter =>
  (reference) => ({
    ecrfResponse: (query, route) =>
      reference.ecrfResponse(query, route).rewrite((each) => (each.name === name ? replace(each) : undefined)),
  });

export const withText = (name: string, edit: (text: string) => string): Alter =>
  replacing(name, ({ text }) => [element(name, {}, edit(text))]);
