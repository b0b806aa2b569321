import { together as combined, type Alteration, type Variant } from '../../host/definition.js';
import type { Parts } from '../parts.js';

export type Alter = Alteration<Parts>;
export type NenaVariant = Variant<Parts>;
export const together = combined<Parts>;
