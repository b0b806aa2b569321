import { sendAction } from '../mocks/host/control-client.js';
import type { Hook } from '../suites/harness/hook.js';
import type { Target } from '../suites/harness/target.js';

/** Where a target's hook is a bundled mock's own, this calls its control API directly, which spares a process each time. */
export function mockHookOf({ controlFile }: Target): Hook | undefined {
  return controlFile === undefined ? undefined : (action, argument) => sendAction(controlFile, action, argument);
}
