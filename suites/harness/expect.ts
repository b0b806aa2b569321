/**
 * Assertions whose failures read as one plain sentence for a vendor. They do not depend on Playwright's runner, so
 * `prove` and `list` use the very same checks without loading it.
 */
import { isDeepStrictEqual } from 'node:util';
import { clip } from '../../formats/text.js';
import { fail } from './signals.js';
import { Reply } from './transport/reply.js';
import { expectedRefusals } from './twins.js';

export type StatusPattern = number | '2xx' | '3xx' | '4xx' | '5xx';

export function show(value: unknown): string {
  if (value === undefined) return 'nothing';
  const json = JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? String(item) : item));
  return clip(json, 300);
}

export function statusMatches(status: number, ...patterns: StatusPattern[]): boolean {
  return patterns.some((pattern) => pattern === status || pattern === `${Math.floor(status / 100)}xx`);
}

class ReplyAssertions {
  private readonly reply: Reply;
  private readonly prefix: string;

  constructor(reply: Reply, what?: string) {
    this.reply = reply;
    this.prefix = what ? `${what}: ` : '';
  }

  toHaveStatus(...patterns: StatusPattern[]): void {
    const { status, exchange } = this.reply;
    if (patterns.every((pattern) => /^[45]/.test(String(pattern)))) expectedRefusals.add(exchange);
    if (statusMatches(status, ...patterns)) return;
    const explanation = status >= 400 && this.reply.body.length > 0 ? ` (${this.reply.excerpt()})` : '';
    this.fail(`expected ${patterns.join(' or ')}, got ${status}${explanation}`);
  }

  /** Returns the header's value. */
  toHaveHeader(name: string): string {
    return this.reply.header(name) || this.fail(`expected a ${name} header, got none`);
  }

  /** Compares without parameters and case. */
  toHaveMediaType(...types: string[]): void {
    if (types.includes(this.reply.mediaType)) return;
    this.fail(`expected the media type ${types.join(' or ')}, got ${this.reply.mediaType || 'none'}`);
  }

  toHaveNoBody(): void {
    const { length } = this.reply.body;
    if (length > 0) this.fail(`expected no body, got ${length} bytes (${this.reply.excerpt()})`);
  }

  private fail(message: string): never {
    return fail(`${this.prefix}${message}`, this.reply);
  }
}

type ItemOf<T> = T extends readonly (infer Item)[] ? Item : T extends string ? string : never;

class ValueAssertions<T> {
  private readonly actual: T;
  private readonly what: string;

  constructor(actual: T, what: string) {
    this.actual = actual;
    this.what = what;
  }

  toEqual(expected: T): void {
    this.assert(isDeepStrictEqual(this.actual, expected), show(expected));
  }

  toDifferFrom(other: T): void {
    this.assert(!isDeepStrictEqual(this.actual, other), `anything but ${show(other)}`);
  }

  toBeOneOf(choices: readonly T[]): void {
    const holds = choices.some((choice) => isDeepStrictEqual(this.actual, choice));
    this.assert(holds, choices.map(show).join(' or '));
  }

  /** Returns the value, so that a check can go on with it. */
  toBePresent(): NonNullable<T> {
    this.assert(this.actual !== undefined && this.actual !== null && this.actual !== '', 'a value');
    return this.actual as NonNullable<T>;
  }

  toMatch(pattern: RegExp, description: string): void {
    this.assert(typeof this.actual === 'string' && pattern.test(this.actual), description);
  }

  toSatisfy(holds: (actual: T) => boolean, description: string): void {
    this.assert(holds(this.actual), description);
  }

  toContain(item: ItemOf<T>): void {
    this.assert(this.contains(item), `to find ${show(item)}`);
  }

  toLack(item: ItemOf<T>): void {
    this.assert(!this.contains(item), `not to find ${show(item)}`);
  }

  /** The same items, as often each, in any order. */
  toHaveMembers(expected: readonly ItemOf<T>[]): void {
    const extra = [...(this.actual as readonly unknown[])];
    const missing = expected.filter((item) => {
      const index = extra.findIndex((each) => isDeepStrictEqual(each, item));
      return index < 0 || extra.splice(index, 1).length === 0;
    });
    const complaints = [
      ...(missing.length > 0 ? [`missing ${show(missing)}`] : []),
      ...(extra.length > 0 ? [`unexpected ${show(extra)}`] : []),
    ];
    if (complaints.length > 0) fail(`${this.what}: ${complaints.join('; ')}`);
  }

  toBeEmpty(): void {
    this.assert((this.actual as { length: number }).length === 0, 'none');
  }

  private contains(item: unknown): boolean {
    if (typeof this.actual === 'string') return this.actual.includes(item as string);
    return Array.isArray(this.actual) && this.actual.some((each) => isDeepStrictEqual(each, item));
  }

  private assert(holds: boolean, expected: string): void {
    if (!holds) fail(`${this.what}: expected ${expected}, got ${show(this.actual)}`);
  }
}

/** `what` names the value for the vendor who reads the failure. */
export function expect(reply: Reply, what?: string): ReplyAssertions;
export function expect<T>(actual: T, what: string): ValueAssertions<T>;
export function expect<T>(actual: T | Reply, what?: string): ReplyAssertions | ValueAssertions<T> {
  return actual instanceof Reply ? new ReplyAssertions(actual, what) : new ValueAssertions(actual, what ?? 'value');
}
