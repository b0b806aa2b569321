export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const INSTANT = /^(\d{4}-\d\d-\d\d)(?:T(\d\d:\d\d)(:\d\d(?:\.\d+)?)?)?(Z|[+-]\d\d(?::?\d\d)?)?$/;

/** Reads an ISO 8601 date or date-time as epoch milliseconds. With no zone it is UTC; a date is its first instant. */
export function parseInstant(text: string): number | undefined {
  const match = INSTANT.exec(text.trim());
  if (!match) return undefined;
  const [, date = '', time = '00:00', seconds = ':00', zone = 'Z'] = match;
  const midnight = Date.parse(date);
  if (Number.isNaN(midnight) || isoDate(midnight) !== date) return undefined;
  const offset = zone === 'Z' ? zone : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
  const instant = Date.parse(`${date}T${time}${seconds}${offset}`);
  return Number.isNaN(instant) ? undefined : instant;
}

/** `2030-01-31T12:00:00Z`, rounded down to the second. */
export function isoDateTime(instant: number): string {
  return `${new Date(instant).toISOString().slice(0, 19)}Z`;
}

export function isoDate(instant: number): string {
  return new Date(instant).toISOString().slice(0, 10);
}
