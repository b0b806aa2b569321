import type { Variant } from '../../host/variant.js';
import { dialects } from './dialects.js';
import { faults } from './faults.js';

export const variants: Variant[] = [faults, dialects].flat();
