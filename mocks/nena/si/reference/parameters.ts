import { INT32_MAX } from '../../../host/limits.js';
import type { Call } from './model.js';
import { refuse } from './refusal.js';
import type { Replies } from './replies.js';

export interface Paging {
  /** Counted from 1. */
  start: number;
  limit: number;
}

export interface Page<Item> {
  count: number;
  totalCount: number;
  items: Item[];
}

export class Parameters {
  constructor(private readonly replies: Replies) {}

  required({ query }: Call, name: string): string {
    return query.get(name) || refuse('missing-parameter', `The query must give ${name}.`);
  }

  /** A 32-bit integer. */
  integer(text: string, name: string, least: number): number {
    const value = /^-?\d+$/.test(text) ? Number(text) : NaN;
    if (value >= least && value <= INT32_MAX) return value;
    return refuse('bad-parameter', `${name} must be a whole number from ${least} to ${INT32_MAX}.`);
  }

  optionalInteger({ query }: Call, name: string, least: number): number | undefined {
    const text = query.get(name);
    return text === null ? undefined : this.integer(text, name, least);
  }

  largestPage(): number {
    return 500;
  }

  paging(call: Call): Paging {
    return {
      start: this.optionalInteger(call, 'start', 1) ?? 1,
      limit: Math.min(this.optionalInteger(call, 'limit', 0) ?? Infinity, this.largestPage()),
    };
  }

  page<Item>(all: readonly Item[], call: Call): Page<Item> {
    const { start, limit } = this.paging(call);
    const items = all.slice(start - 1, start - 1 + limit);
    return { count: items.length, totalCount: all.length, items };
  }

  /** One page of a list, as a reply. */
  list<Item>(call: Call, member: string, all: readonly Item[], show: (item: Item) => object): Response {
    const { items, ...counts } = this.page(all, call);
    return this.replies.json({ ...counts, [member]: items.map((item) => show(item)) }, call);
  }
}
