/** A bad network in front of a mock, for testing clients. Requests are counted, so each run fails at the same ones. */
import { setTimeout as pause } from 'node:timers/promises';
import { InputError } from '../../formats/errors.js';
import { SECOND } from '../../formats/time.js';
import type { Connection, Handler } from './handler.js';
import { checkedWholeNumber } from './limits.js';
import { problem, status } from './responses.js';

export interface NetworkOptions {
  /** Milliseconds to hold each request. */
  delay?: number;
  /** Resets the connection of every Nth request. */
  resetEvery?: number;
  /** Bytes per second, for the body of each answer. */
  drip?: number;
  /** The first `count` requests get 503. With `every`, so do the first `count` of each `every`. */
  burst5xx?: { count: number; every?: number };
}

export const NETWORK_KEYS = ['delay', 'resetEvery', 'drip', 'burst5xx'];
const DRIPS_PER_SECOND = 10;
/** In the journal, for a request that got no answer. */
const NO_STATUS = 0;

function checkedBurst(burst: NetworkOptions['burst5xx']): NetworkOptions['burst5xx'] {
  if (burst === undefined) return undefined;
  const { count: given, every, ...others } = Object(burst) as Record<string, unknown>;
  const count = checkedWholeNumber("The burst's count", given, 1);
  if (Object.keys(others).length > 0) throw new InputError('A burst has only "count" and "every".');
  return { count, every: every === undefined ? every : checkedWholeNumber('The burst\'s "every"', every, count) };
}

export function checkedNetwork(options: NetworkOptions = {}): NetworkOptions {
  if (Object.keys(options).some((key) => !NETWORK_KEYS.includes(key))) {
    throw new InputError(`The network faults are: ${NETWORK_KEYS.join(', ')}.`);
  }
  const number = (key: 'delay' | 'resetEvery' | 'drip'): number | undefined =>
    options[key] === undefined ? undefined : checkedWholeNumber(key, options[key], 0) || undefined;
  const [delay, resetEvery, drip] = [number('delay'), number('resetEvery'), number('drip')];
  return { delay, resetEvery, drip, burst5xx: checkedBurst(options.burst5xx) };
}

function dripping(response: Response, bytesPerSecond: number): Response {
  const { body, status: code, headers } = response;
  if (!body) return response;
  const reader = body.getReader() as ReadableStreamDefaultReader<Uint8Array>;
  const size = Math.ceil(bytesPerSecond / DRIPS_PER_SECOND);
  let rest: Uint8Array = new Uint8Array();
  const slowed = new ReadableStream<Uint8Array>({
    async pull(controller) {
      while (rest.length === 0) {
        const next = await reader.read();
        if (next.done) return controller.close();
        rest = next.value;
      }
      const piece = rest.subarray(0, size);
      rest = rest.subarray(size);
      await pause((piece.length * SECOND) / bytesPerSecond);
      controller.enqueue(piece);
    },
    cancel: (reason) => reader.cancel(reason),
  });
  return new Response(slowed, { status: code, headers });
}

export class NetworkFaults {
  private current: NetworkOptions = {};
  private active = false;
  private requests = 0;
  private readonly turnedAway: (request: Request, status: number) => void;

  /** `turnedAway` hears of each request that does not reach the mock. */
  constructor(turnedAway: (request: Request, status: number) => void) {
    this.turnedAway = turnedAway;
  }

  get options(): NetworkOptions {
    return this.current;
  }

  /** Makes these the only faults in force, and starts the count of requests again. */
  set(options?: NetworkOptions): void {
    this.current = checkedNetwork(options);
    this.active = Object.values(this.current).some(Boolean);
    this.requests = 0;
  }

  around(serve: Handler): Handler {
    return (request, connection) =>
      this.active ? this.disturb(serve, request, connection) : serve(request, connection);
  }

  private async disturb(serve: Handler, request: Request, connection: Connection): Promise<Response> {
    const { delay, resetEvery, drip, burst5xx } = this.current;
    const earlier = this.requests++;
    if (delay) await pause(delay, undefined, { signal: request.signal }).catch(() => undefined);
    if (request.signal.aborted || (resetEvery && (earlier + 1) % resetEvery === 0)) {
      this.turnedAway(request, NO_STATUS);
      if (!connection.reset) return Response.error();
      connection.reset();
      return status(503); // Nobody is left to read it.
    }
    if (burst5xx && earlier % (burst5xx.every ?? Infinity) < burst5xx.count) {
      this.turnedAway(request, 503);
      return problem(503, 'This is the burst of errors that the mock was told to send.', { 'Retry-After': '1' });
    }
    const response = await serve(request, connection);
    return drip ? dripping(response, drip) : response;
  }
}
