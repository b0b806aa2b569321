/** What `run` and `demo` say before the first write, and about what is left after the last. */
import { setTimeout as pause } from 'node:timers/promises';
import { quote } from 'shell-quote';
import { printable } from '../runner/basics.js';
import { callsForPause, noticeLines, type Notice } from '../runner/safety/notice.js';
import { unfinishedRuns } from '../runner/safety/record.js';
import type { TargetFlags } from './target-flags.js';
import { paint } from './terminal.js';

const PAUSE_SECONDS = 10;

export interface NoticeFlags extends Pick<TargetFlags, 'config' | 'target' | 'header' | 'hook' | 'proxy'> {
  out?: string;
  yes?: boolean;
}

export function printNotice(heading: string, notice: Notice): void {
  console.log([paint('bold', heading), ...noticeLines(notice).map((line) => `  ${printable(line)}`)].join('\n'));
}

/** Says how to clean up, if the report folder lists anything that a run has not removed. */
export function printUnfinished({ out = 'plumbline-report', config, target, header, hook, proxy }: NoticeFlags): void {
  const lines = unfinishedRuns(out);
  if (lines.length === 0) return;
  const command = quote(['plumbline', 'clean', out, ...(config ? ['--config', config] : [])]);
  // These may hold secrets, so they are neither recorded nor repeated.
  const again = [
    target?.includes('@') && '--target',
    header && '--header',
    hook && '--hook',
    proxy && '--proxy',
  ].filter(Boolean);
  const advice = again.length > 0 ? `, with that run's ${again.join(' and ')}` : '';
  console.log(printable(`\n${lines.join('\n')}\nTo remove them${advice}:\n  ${command}`));
}

/** On a terminal it gives the user time to press Ctrl-C. It never waits for input. */
export async function announce(notice: Notice, flags: NoticeFlags, signal: AbortSignal): Promise<void> {
  printNotice(`Run ${notice.runId}`, notice);
  printUnfinished(flags);
  console.log();
  if (flags.yes || !process.stdout.isTTY || !callsForPause(notice)) return;
  console.log(`Starting in ${PAUSE_SECONDS} seconds. Press Ctrl-C to stop now; --yes skips this pause.\n`);
  await pause(PAUSE_SECONDS * 1000, undefined, { signal }).catch(() => undefined);
}
