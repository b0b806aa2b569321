/** The parts that this service's faults and dialects may replace. */
import { defineVariants } from '../../host/variant.js';
import { together as combined, type Alteration, type PartsOf } from '../../host/parts.js';
import { CORE_CLASSES } from '../core/alterations.js';
import { Publishing } from './reference/publishing.js';
import { Updating } from './reference/updating.js';

const PUBLISH_CLASSES = [...CORE_CLASSES, Publishing, Updating] as const;
type Parts = PartsOf<typeof PUBLISH_CLASSES>;
export type Alter = Alteration<Parts>;

export const { fault, dialect } = defineVariants('mise-publish', PUBLISH_CLASSES);
export const together = combined<Parts>;
