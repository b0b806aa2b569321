/** What a process and its guardian say to each other, one line of JSON at a time. */

export interface Command {
  words: readonly string[];
  env: NodeJS.ProcessEnv;
  cwd: string;
  /** Whether what it started ends with it, also when it ends by itself. */
  sweep: boolean;
  /** The time between being asked to stop and being killed. */
  graceMs: number;
}

export interface Ending {
  /** Why it could not be started. */
  refusal?: string;
  /** It was still running when it was told to stop. */
  stopped?: boolean;
  exitCode?: number;
  signal?: string;
}

export type Order =
  | { id: number; run: Command }
  | { id: number; stop: true }
  | { id: number; folder: string }
  | { id: number; pid: number }
  | { id: number; release: true };

export type Stream = 'stdout' | 'stderr';

export type News = { id: number; stream: Stream; text: string } | { id: number; ending: Ending };
