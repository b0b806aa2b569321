/** What the consumer's faults and dialects are made with. */
import { defineVariants } from '../../host/variant.js';
import type { Alteration, PartsOf } from '../../host/parts.js';
import { Http } from '../http.js';
import { Retrieving } from './reference/retrieving.js';
import { Searching } from './reference/searching.js';
import { Session } from './reference/session.js';
import { Tasks } from './reference/tasks.js';

const CLASSES = [Http, Session, Searching, Retrieving, Tasks] as const;

export type Parts = PartsOf<typeof CLASSES>;
export type Alter = Alteration<Parts>;

export const { fault, dialect } = defineVariants('mise-consumer', CLASSES);

export function inSearchUrl(change: (url: string) => string): Alter {
  return (reference) => ({ searchUrl: (search) => change(reference.searchUrl(search)) });
}

export function inAddress(change: (url: string) => string): Alter {
  return (reference) => ({ addressOf: (key) => change(reference.addressOf(key)) });
}
