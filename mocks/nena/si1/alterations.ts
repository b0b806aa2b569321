/** What the feed's faults and dialects share. */
import type { XmlElement, XmlNode } from '../../../formats/xml/index.js';
import type { Alteration, PartsOf } from '../../host/parts.js';
import type { LoggedChange } from '../core/ledger.js';
import { Actions } from './reference/actions.js';
import { Documents } from './reference/documents.js';
import { Paging } from './reference/paging.js';
import { Routes } from './reference/routes.js';

export const CLASSES = [Routes, Paging, Documents, Actions] as const;
export type Parts = PartsOf<typeof CLASSES>;

/** Replaces the elements of that name in each entry. */
export const rewriting =
  (name: string, edit: (node: XmlElement, change: LoggedChange) => XmlNode | XmlNode[]): Alteration<Parts> =>
  (reference) => ({
    entry: (change) => reference.entry(change).rewrite((node) => (node.name === name ? edit(node, change) : undefined)),
  });

export const paged =
  (edit: (changes: LoggedChange[]) => LoggedChange[]): Alteration<Parts> =>
  (reference) => ({
    page(cursor) {
      const page = reference.page(cursor);
      return { ...page, changes: edit(page.changes) };
    },
  });
