import type { Effect } from '../../harness/index.js';

export const TEST_WARNINGS: Effect = {
  id: 'test-warnings',
  does: 'issue warnings marked TEST ONLY, in the South Pacific or at your test port',
  lasting: 'they are cancelled, or expire in two hours, but subscribers receive them and they stay in the history',
  needsHook: true,
};

export const SESSIONS: Effect = {
  id: 'sessions',
  does: 'open sessions, and subscribe in them',
  trace: 'a killed run leaves its sessions to time out',
};
