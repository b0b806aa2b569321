/** The session time-out, which the design gives neither a name nor a unit. */
import type { Property } from '../../formats/s124/message.js';
import { HOUR, MINUTE, SECOND } from '../../formats/time.js';

/** The least and the most that the target could mean, in milliseconds. */
export interface Timeout {
  shortest: number;
  longest: number;
}

const TIMEOUT_KEY = /time.?out|session.*(ttl|life|expir|duration|idle)/i;
const OTHER_TIMEOUT = /poll|downstream|request|response|connect|read|ack/i;
const UNITS: [RegExp, number][] = [
  [/[Mm]illi|MILLI|(?<![a-z])ms\b|M[sS]\b/, 1],
  [/hour|\d\s*h$/i, HOUR],
  [/minute|mins?\b|\d\s*m$/i, MINUTE],
  [/sec|\d\s*s$/i, SECOND],
];

export const exactly = (ms: number): Timeout => ({ shortest: ms, longest: ms });

/** The capabilities may give other time-outs too, such as that of a long poll. */
export function timeoutProperty(capabilities: readonly Property[]): Property | undefined {
  const timeouts = capabilities.filter(({ key, value }) => TIMEOUT_KEY.test(key) && /\d/.test(value));
  return timeouts.find(({ key }) => /session/i.test(key)) ?? timeouts.find(({ key }) => !OTHER_TIMEOUT.test(key));
}

export function readTimeout({ key, value }: Property): Timeout | undefined {
  const [duration, hours = 0, minutes = 0, seconds = 0] =
    /^PT(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/.exec(value) ?? /^(\d+):(\d\d):(\d\d)$/.exec(value) ?? [];
  if (duration) return exactly(Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND);
  const amount = parseFloat(value);
  if (!(amount > 0)) return undefined;
  const [, unit] = UNITS.find(([name]) => name.test(`${key} ${value}`)) ?? [];
  if (unit) return exactly(amount * unit);
  if (!/^[\d.]+$/.test(value)) return undefined;
  // 3600 is surely seconds, but 5000 may well be milliseconds.
  const mayBeMilliseconds = amount >= 10_000 || amount % 500 === 0;
  return { shortest: mayBeMilliseconds && amount >= 1000 ? amount : amount * SECOND, longest: amount * MINUTE };
}
