let claimed = false;

/**
 * Lets the socket adapter replace the global `Request` and `Response` with its lighter ones, which answer
 * faster. The command line does; a library must leave its host's globals alone.
 */
export function claimProcess(): void {
  claimed = true;
}

export function ownsProcess(): boolean {
  return claimed;
}
