import type { Effect } from '../harness/index.js';

export const TEST_FEATURES: Effect = {
  id: 'test-features',
  does: 'add test features, such as address points and roads, to the GIS data, and change and delete them',
  trace: 'the changes stay in the transaction history, and reach its subscribers and replicas',
  needsHook: true,
};
