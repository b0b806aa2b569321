import { INT32_MAX } from '../../../host/limits.js';
import type { Call } from './model.js';
import type { Parts } from '../../parts.js';
import { refuse } from './refusal.js';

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

export interface ParameterParts {
  required(call: Call, name: string): string;
  /** A 32-bit integer. */
  integer(text: string, name: string, least: number): number;
  largestPage(): number;
  paging(call: Call): Paging;
  page<Item>(items: readonly Item[], call: Call): Page<Item>;
  /** One page of a list, as a reply. */
  list<Item>(call: Call, member: string, items: readonly Item[], show: (item: Item) => object): Response;
}

export function optionalInteger(live: Parts, { query }: Call, name: string, least: number): number | undefined {
  const text = query.get(name);
  return text === null ? undefined : live.integer(text, name, least);
}

export function parameters(live: Parts): ParameterParts {
  return {
    required: ({ query }, name) => query.get(name) || refuse('missing-parameter', `The query must give ${name}.`),

    integer(text, name, least) {
      const value = /^-?\d+$/.test(text) ? Number(text) : NaN;
      if (value >= least && value <= INT32_MAX) return value;
      return refuse('bad-parameter', `${name} must be a whole number from ${least} to ${INT32_MAX}.`);
    },

    largestPage: () => 500,

    paging: (call) => ({
      start: optionalInteger(live, call, 'start', 1) ?? 1,
      limit: Math.min(optionalInteger(live, call, 'limit', 0) ?? Infinity, live.largestPage()),
    }),

    page(all, call) {
      const { start, limit } = live.paging(call);
      const items = all.slice(start - 1, start - 1 + limit);
      return { count: items.length, totalCount: all.length, items };
    },

    list(call, member, all, show) {
      const { items, ...counts } = live.page(all, call);
      return live.json({ ...counts, [member]: items.map((item) => show(item)) }, call);
    },
  };
}
