import type { Variant } from '../../host/variant.js';
import { dialects } from './dialects.js';
import { messageFaults } from './faults/messages.js';
import { sessionFaults } from './faults/sessions.js';

export const variants: Variant[] = [messageFaults, sessionFaults, dialects].flat();
