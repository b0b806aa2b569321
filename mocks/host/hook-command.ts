/**
 * The hook of a running mock: `node hook-command.js CONTROL_FILE ACTION ARGUMENT`.
 * It starts once for each action, so it imports next to nothing.
 */
import { sendAction, type ActionResult } from './control-client.js';

const EXIT_CODES = { done: 0, failed: 1, 'not-offered': 3 };

const [controlFile, action, argument] = process.argv.slice(2);
const result: ActionResult =
  controlFile && action && argument
    ? await sendAction(controlFile, action, argument)
    : {
        outcome: 'failed',
        reason: 'Expected an action and its argument, such as publish FILE, delete FILE or clock SECONDS.',
      };
if (result.outcome === 'failed') console.error(result.reason);
if (result.outcome === 'not-offered') console.error(`This mock does not offer the action "${action}".`);
process.exitCode = EXIT_CODES[result.outcome];
