import { execFile } from 'node:child_process';
import { sendAction, type ActionResult } from '../../fixtures/control-client.js';
import { codeOf } from '../../formats/errors.js';
import type { Target } from './target.js';

export type HookAction = 'publish' | 'delete' | 'clock' | 'provider' | 'state';

/** Asks the target's owner to do what the interface cannot. The argument is a file, or seconds for `clock`. */
export type Hook = (action: HookAction, argument: string) => Promise<ActionResult>;

const NOT_OFFERED = 3;

/** Runs the user's command, with no shell. */
export function commandHook([command = '', ...words]: readonly string[], timeoutMs: number): Hook {
  return (action, argument) =>
    new Promise((resolve) => {
      const options = { timeout: timeoutMs, killSignal: 'SIGKILL', maxBuffer: 16 * 1024 * 1024 } as const;
      const child = execFile(command, [...words, action, argument], options, (error, stdout, stderr) => {
        if (!error) return resolve({ outcome: 'done' });
        if (error.code === NOT_OFFERED) return resolve({ outcome: 'not-offered' });
        const output = stderr.trim() || stdout.trim();
        const reason = error.killed
          ? `it did not end within ${timeoutMs} ms (the setting timeouts.hookMs)`
          : typeof error.code === 'string'
            ? `cannot run "${command}" (${codeOf(error)})`
            : `it exited with ${error.code ?? error.signal}${output && `: ${output}`}`;
        resolve({ outcome: 'failed', reason });
      });
      child.stdin?.end();
    });
}

export function hookFor({ hook, controlFile, timeouts }: Target): Hook | undefined {
  if (controlFile) return (action, argument) => sendAction(controlFile, action, argument);
  return hook && commandHook(hook, timeouts.hookMs);
}
