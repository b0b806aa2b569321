import { runGuarded } from './guardian/index.js';
import type { Target } from './target.js';

export type HookAction = 'publish' | 'delete' | 'clock' | 'provider' | 'state';

type ActionResult = { outcome: 'done' | 'not-offered' } | { outcome: 'failed'; reason: string };

/** Asks the target's owner to do what the interface cannot. The argument is a file, or seconds for `clock`. */
export type Hook = (action: HookAction, argument: string) => Promise<ActionResult>;

/** Holds the key to the plan, which is never written down. */
export const KEY_VARIABLE = 'PLUMBLINE_RUN_KEY';

const NOT_OFFERED = 3;
const MOST_OUTPUT = 1024 * 1024;

/** Runs the user's command, with no shell. A failure's reason has its output as it came, for the caller to redact and clip. */
export function commandHook(words: readonly string[], timeoutMs: number): Hook {
  return async (action, argument) => {
    const printed = { stdout: '', stderr: '' };
    const { refusal, stopped, exitCode, signal } = await runGuarded([...words, action, argument], {
      env: { ...process.env, [KEY_VARIABLE]: undefined },
      signal: AbortSignal.timeout(timeoutMs),
      onOutput(text, stream) {
        if (printed[stream].length < MOST_OUTPUT) printed[stream] += text;
      },
    });
    const failed = (reason: string): ActionResult => ({ outcome: 'failed', reason });
    if (refusal) return failed(`cannot run "${words[0]}" (${refusal})`);
    if (stopped) return failed(`it did not end within ${timeoutMs} ms (the setting timeouts.hookMs)`);
    if (exitCode === 0) return { outcome: 'done' };
    if (exitCode === NOT_OFFERED) return { outcome: 'not-offered' };
    const output = printed.stderr.trim() || printed.stdout.trim();
    return failed(`it exited with ${exitCode ?? signal}${output && `: ${output}`}`);
  };
}

export function hookFor({ hook, timeouts }: Target): Hook | undefined {
  return hook && commandHook(hook, timeouts.hookMs);
}
