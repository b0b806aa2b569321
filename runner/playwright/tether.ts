/** Ties Playwright's runner to the process that started it, and each worker to the runner. */

/** Sent over the IPC channel, because on Windows a signal from another process is a hard kill. */
export const INTERRUPT = 'plumbline:interrupt';

const INTERRUPTED = 130;

export function tetherToParent(): void {
  if (!process.send) return;
  // Playwright would let a worker clean up first. But nobody is watching now, and `clean` may be about to start.
  const end = (): never => process.exit(INTERRUPTED);
  if (!process.connected) end();
  process.prependListener('disconnect', end);
  process.on('message', (message) => {
    // Playwright listens for the signal only while it has something to wind up.
    if (message === INTERRUPT && !process.emit('SIGINT', 'SIGINT')) end();
  });
}
