import type { Variant } from '../../host/variant.js';
import { wireVariants } from '../core/conversion/variants.js';
import { mcsDialects } from './dialects/forms.js';
import { mcsFaults } from './faults/conversions.js';
import { MsagWire } from './reference/operations.js';

export const mcsVariants: Variant[] = [...wireVariants('mcs', MsagWire), ...mcsFaults, ...mcsDialects];
