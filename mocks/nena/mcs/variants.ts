import type { Variant } from '../../host/definition.js';
import { wireVariants } from '../core/conversion/variants.js';
import type { Parts } from '../parts.js';
import { mcsDialects } from './dialects.js';
import { mcsFaults } from './faults.js';

export const mcsVariants: Variant<Parts>[] = [
  ...wireVariants<'mcsWire', Parts>('mcs', 'mcsWire'),
  ...mcsFaults,
  ...mcsDialects,
];
