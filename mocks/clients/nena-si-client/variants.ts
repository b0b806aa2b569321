import type { Variant } from '../../host/variant.js';
import { dialects } from './dialects.js';
import { connectionFaults } from './faults/connections.js';
import { transactionFaults } from './faults/transactions.js';

export const variants: Variant[] = [transactionFaults, connectionFaults, dialects].flat();
