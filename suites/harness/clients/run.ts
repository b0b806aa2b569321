import { messageOf } from '../../../formats/errors.js';
import { LimitError, MOST_FILE_NODES } from '../../../formats/limits/bounds.js';
import { boundedJson } from '../../../formats/limits/json.js';
import { clip } from '../../../formats/text.js';
import { isObject } from '../../../formats/values.js';
import type { Context } from '../context.js';
import { Blocked, untested } from '../signals.js';
import { Sent, type Entry } from './journal.js';
import type { ClientEnding, Transcript } from './scenario.js';

const EVIDENCE_BYTES = 32 * 1024;

function recorded({ recorder }: Context, entry: Entry): Sent {
  const { method, url, headers, answer, arrivedAt, answeredAt = arrivedAt } = entry;
  const body = entry.body ? Buffer.from(entry.body, 'base64').subarray(0, EVIDENCE_BYTES) : undefined;
  const exchange = recorder.begin({ method, url: new URL(url), headers, body }, {}, undefined);
  const reply = answer && { status: answer.status, rawHeaders: answer.headers, body: Buffer.from(answer.body) };
  recorder.end(exchange, reply ?? 'the mock sent none', true);
  Object.assign(exchange, { startedAt: new Date(arrivedAt).toISOString(), durationMs: answeredAt - arrivedAt });
  return new Sent(entry, exchange);
}

/** Such as `it exited with 1 and printed: …`. */
export function describeEnding({ how, exitCode, output }: ClientEnding): string {
  const ending =
    how === 'stopped'
      ? 'it was stopped at the deadline (--deadline)'
      : exitCode === undefined
        ? 'it ended'
        : `it exited with ${exitCode}`;
  const printed = output.replace(/\s+/g, ' ').trim().slice(-300);
  return printed ? `${ending} and printed: ${printed}` : ending;
}

/** One scenario as a check sees it. */
export class Run<Facts> {
  readonly scenario: string;
  readonly profile: string | undefined;
  readonly facts: Facts;
  /** The client's requests, in the order of their arrival. */
  readonly journal: readonly Sent[];
  readonly connections: number;
  readonly ending: ClientEnding;
  private readonly resultText: string | undefined;

  /** A client that did not even connect has shown nothing, so no check of the scenario can pass. */
  constructor(context: Context, scenario: string, transcript: Transcript) {
    const { journal, connections, ending, result, facts, mishap } = transcript;
    if (ending.how === 'not-offered') untested(`the client does not offer the scenario ${scenario}: it exited with 3`);
    if (mishap) throw new Error(`The scenario ${scenario} could not be played: ${mishap}`);
    this.scenario = scenario;
    this.profile = context.profile;
    this.facts = facts as Facts;
    this.journal = journal.map((entry) => recorded(context, entry));
    this.connections = connections;
    this.ending = ending;
    this.resultText = result;
    if (connections === 0) this.block('the client never connected');
  }

  /** The requests with this method whose path matches. */
  sent(method: string, path: RegExp): Sent[] {
    return this.journal.filter((each) => each.method === method && path.test(each.path));
  }

  /** Ends the check because the client did not get as far as the point that it judges. */
  block(reason: string): never {
    throw new Blocked(`${reason} in the scenario ${this.scenario}; ${describeEnding(this.ending)}`);
  }

  /** The requests that a check is about. With none there is nothing to judge, which must not count as a pass. */
  some(requests: readonly Sent[], what: string): readonly [Sent, ...Sent[]] {
    const [first, ...others] = requests;
    return first ? [first, ...others] : this.block(`the client sent no ${what}`);
  }

  /** The JSON object that the client wrote to its result file. */
  result(): Record<string, unknown> {
    if (this.resultText === undefined) this.block('the client wrote no result file');
    let value: unknown;
    try {
      value = boundedJson(this.resultText, MOST_FILE_NODES);
    } catch (error) {
      if (error instanceof LimitError) this.block(`the result file ${error.excess.phrase}`);
      this.block(`the result file is not JSON (${clip(messageOf(error), 100)})`);
    }
    if (isObject(value)) return value;
    return this.block('the result file is not a JSON object');
  }
}
