import type { Variant } from '../../host/variant.js';
import { dialects } from './dialects.js';
import { contentFaults } from './faults/content.js';
import { requestFaults } from './faults/requests.js';

export const variants: Variant[] = [requestFaults, contentFaults, dialects].flat();
