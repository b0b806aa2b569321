/** The ways in which a client is started on a scenario: as a command, in this process, or by hand. */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { InputError, messageOf } from '../../formats/errors.js';
import { LimitError, MOST_FILE_NODES } from '../../formats/limits/bounds.js';
import { boundedJson } from '../../formats/limits/json.js';
import { SECOND } from '../../formats/time.js';
import { performTask } from '../../mocks/clients/perform.js';
import { findVariantsOf, type VariantSelection } from '../../mocks/host/selection.js';
import type { ClientEnding } from '../../suites/harness/clients/scenario.js';
import { runGuarded } from '../../suites/harness/guardian/index.js';
import { loadClient } from '../catalogue.js';

export interface Cue {
  suite: string;
  scenario: string;
  description: string;
  /** Which scenario of how many, counting from 1. */
  index: number;
  total: number;
  environment: { PLUMBLINE_TARGET: string; PLUMBLINE_CONFIG: string; PLUMBLINE_SCENARIO: string };
  resultFile: string;
  /** How long the client has had no request open. Zero until it has connected. */
  quietMs(): number;
  /** Aborted at the deadline, and when the run is interrupted. */
  signal: AbortSignal;
}

export interface Performer {
  /** How the reports name the client. */
  name: string;
  /** The time for one scenario, unless the user sets it. */
  deadlineMs: number;
  /** Its settings are typed in once, so the mock keeps one port. */
  byHand?: boolean;
  /** Resolves once the client has ended. It rejects only when the client cannot be started. */
  perform(cue: Cue): Promise<ClientEnding>;
}

const DEADLINE_MS = 30 * SECOND;
const NOT_OFFERED = 3;
const OUTPUT_KEPT = 2000;
const GRACE_MS = SECOND;

/** Runs the user's command with no shell. Whatever it started ends with it. */
export function commandPerformer([command = '', ...words]: readonly string[]): Performer {
  if (!command) throw new InputError('The command after "--" is empty.');
  return {
    // The arguments may hold secrets.
    name: `the client ${command}${words.length > 0 ? ' …' : ''}`,
    deadlineMs: DEADLINE_MS,
    async perform({ environment, signal }) {
      let output = '';
      const { refusal, stopped, exitCode } = await runGuarded([command, ...words], {
        env: { ...process.env, ...environment },
        signal,
        sweep: true,
        graceMs: GRACE_MS,
        onOutput: (text) => (output = `${output}${text}`.slice(-OUTPUT_KEPT)),
      });
      if (refusal) throw new InputError(`Cannot run the client "${command}" (${refusal}).`);
      if (stopped) return { how: 'stopped', output };
      return { how: exitCode === NOT_OFFERED ? 'not-offered' : 'finished', exitCode, output };
    },
  };
}

/** The suite's own reference client, with no process of its own. */
export async function referencePerformer(suite: string, selection: VariantSelection = {}): Promise<Performer> {
  const client = await loadClient(suite);
  await findVariantsOf(`The ${suite} client`, client, selection);
  return {
    name: 'the reference client',
    deadlineMs: DEADLINE_MS,
    perform({ environment, signal }) {
      const stopped = once(signal, 'abort').then((): ClientEnding => ({ how: 'stopped', output: '' }));
      const finished = performTask(suite, client, selection, environment, signal).then(
        (): ClientEnding => ({ how: 'finished', exitCode: 0, output: '' }),
        (error: unknown): ClientEnding => ({ how: 'finished', exitCode: 1, output: messageOf(error) }),
      );
      return Promise.race([stopped, finished]);
    },
  };
}

const BY_HAND_MS = 600 * SECOND;
const QUIET_MS = 15 * SECOND;
const POLL_MS = 50;

function holdsJson(file: string): boolean {
  try {
    boundedJson(readFileSync(file, 'utf8'), MOST_FILE_NODES);
    return true;
  } catch (error) {
    return error instanceof LimitError; // Waiting longer would not mend it.
  }
}

/** Tells the user to start the client. If it returns a promise, its resolving ends the scenario. */
export type Prompt = (cue: Cue) => Promise<unknown> | undefined;

/** A client that someone else starts. It has finished once it has written its result, or has fallen silent. */
export function manualPerformer(prompt: Prompt): Performer {
  return {
    name: 'a client started by hand',
    deadlineMs: BY_HAND_MS,
    byHand: true,
    async perform(cue) {
      let told = false;
      void prompt(cue)?.then(
        () => (told = true),
        () => undefined,
      );
      while (!told && !holdsJson(cue.resultFile) && cue.quietMs() < QUIET_MS) {
        if (cue.signal.aborted) return { how: 'stopped', output: '' };
        await pause(POLL_MS);
      }
      return { how: 'finished', output: '' };
    },
  };
}
