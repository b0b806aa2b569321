import { styleText } from 'node:util';

type Style = Parameters<typeof styleText>[0];

/** Whether a person is watching, so that a line can be redrawn. */
export const interactive: boolean = process.stdout.isTTY && !process.env.CI && process.env.TERM !== 'dumb';

export function paint(style: Style, text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? styleText(style, text) : text;
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

/** Draws a progress bar on the last line of a terminal, and nothing elsewhere. */
export function showProgress(done: number, total: number, label = ''): void {
  if (!interactive) return;
  const filled = Math.round((BAR_WIDTH * done) / Math.max(total, 1));
  const line = `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${done}/${total}  ${label}`;
  process.stdout.write(`${CLEAR_LINE}${line.slice(0, (process.stdout.columns || 80) - 1)}`);
}

export function hideProgress(): void {
  if (interactive) process.stdout.write(CLEAR_LINE);
}

export const INTERRUPTED = 130;

/** Calls `stop` at the first Ctrl-C, termination or hang-up, and `again` at each later one, which by default ends the process. */
export function onInterrupt(stop: () => void, again: () => void = () => process.exit(INTERRUPTED)): void {
  let firstAt: number | undefined;
  const handle = (): void => {
    // npm passes on a signal that the terminal has already delivered, so two at once count as one.
    if (firstAt !== undefined && Date.now() - firstAt > 1000) again();
    if (firstAt === undefined) stop();
    firstAt ??= Date.now();
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, handle);
}
