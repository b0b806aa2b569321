/** The common shapes of the ECRF's faults and dialects. */
import { element, type XmlElement } from '../../../formats/xml/index.js';
import { defineVariants } from '../../host/variant.js';
import type { Alteration, PartsOf } from '../../host/parts.js';
import { Answering } from './reference/answering.js';
import { Endpoint } from './reference/endpoint.js';
import { Listing } from './reference/listing.js';
import { Reading } from './reference/reading.js';
import { Routing } from './reference/routing.js';

const CLASSES = [Answering, Endpoint, Listing, Reading, Routing] as const;

export type Alter = Alteration<PartsOf<typeof CLASSES>>;

export const { fault, dialect } = defineVariants('nena-ecrf', CLASSES, 'ecrf-');

export const withMappingAttributes =
  (changes: Record<string, string | undefined>): Alter =>
  (reference) => ({
    mappingAttributes: (boundary) => ({ ...reference.mappingAttributes(boundary), ...changes }),
  });

/** Replaces each element of a findServiceResponse that has this name. */
export const replacing =
  (name: string, replace: (old: XmlElement) => XmlElement[]): Alter =>
  (reference) => ({
    response: (query, route) =>
      reference.response(query, route).rewrite((each) => (each.name === name ? replace(each) : undefined)),
  });

export const withText = (name: string, edit: (text: string) => string): Alter =>
  replacing(name, ({ text }) => [element(name, {}, edit(text))]);
