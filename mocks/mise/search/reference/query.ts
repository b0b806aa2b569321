/** Turns query values into criteria. */
import type { RecordType } from '../../../../formats/mise/namespaces.js';
import { SECOND } from '../../../../formats/time.js';
import type { Core } from '../../core/index.js';
import { ALWAYS, type Box, type Criterion, type Period, type Query } from '../../core/model.js';
import { BOX_PARAMETERS, parseFlag, TERM_PARAMETERS, type ValueKind } from '../../core/parameters.js';
import { Refusal } from '../../core/refusal.js';
import { badValue, type Values } from '../../core/request.js';

const DEFAULT_NUM = 5;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A time that is given to the second stands for all of that second. */
const endOf = (instant: number): number => (instant % SECOND === 0 ? instant + SECOND - 1 : instant);

function degrees(values: Values, name: string, limit: number): number {
  const text = values[name];
  if (text === undefined) {
    throw new Refusal('impossible-box', `A box needs all of ${BOX_PARAMETERS.join(', ')}, but ${name} is missing.`);
  }
  if (!DECIMAL.test(text)) throw badValue(name, text, 'a number of degrees such as -76.25');
  if (Math.abs(Number(text)) > limit)
    throw new Refusal('impossible-box', `${name} must be from -${limit} to ${limit}.`);
  return Number(text);
}

export class Queries {
  constructor(private readonly core: Core) {}

  readQuery(type: RecordType, values: Values): Query {
    const criteria = Object.entries(TERM_PARAMETERS[type]).flatMap(([name, kind]) => {
      const text = values[name];
      return text === undefined ? [] : [this.readCriterion(name, kind, text)];
    });
    const [period, box] = [this.readPeriod(values), this.readBox(values)];
    if (period) criteria.push({ kind: 'updated', name: 'start/end', period });
    if (box) criteria.push({ kind: 'box', name: 'box', box, period: ALWAYS });
    if (values.eid) criteria.push({ kind: 'provider', name: 'eid', entityId: values.eid });
    return { type, criteria, num: this.readNum(values.num), scope: values.Scope };
  }

  readCriterion(name: string, kind: ValueKind, text: string): Criterion {
    if (kind === 'text') return { kind: 'term', name, value: text };
    if (kind === 'flag') {
      if (parseFlag(text) === undefined) throw badValue(name, text, 'T or F');
      return { kind: 'term', name, value: Number(parseFlag(text)) };
    }
    if (kind === 'level') {
      if (!/^[1-4]$/.test(text)) throw badValue(name, text, '1, 2, 3 or 4');
      return { kind: 'term', name, value: Number(text) };
    }
    const time = this.core.requests.readTime(name, text);
    const period = { from: kind === 'until' ? ALWAYS.from : time, to: kind === 'from' ? ALWAYS.to : endOf(time) };
    return { kind: 'time', name, period };
  }

  readPeriod({ start, end }: Values): Period | undefined {
    if (start === undefined && end === undefined) return undefined;
    const from = start === undefined ? ALWAYS.from : this.core.requests.readTime('start', start);
    const to = end === undefined ? ALWAYS.to : endOf(this.core.requests.readTime('end', end));
    if (from > to) throw new Refusal('bad-parameter', 'start must not be later than end.');
    return { from, to };
  }

  readBox(values: Values): Box | undefined {
    if (BOX_PARAMETERS.every((name) => values[name] === undefined)) return undefined;
    const [north, south] = [degrees(values, 'ulat', 90), degrees(values, 'llat', 90)];
    if (north < south) throw new Refusal('impossible-box', 'ulat is the upper edge, so it cannot be below llat.');
    return { north, south, west: degrees(values, 'ulng', 180), east: degrees(values, 'llng', 180) };
  }

  readNum(text: string | undefined): number {
    if (text === undefined) return DEFAULT_NUM;
    if (!/^\d+$/.test(text)) throw badValue('num', text, 'a whole number of positions');
    return Math.min(Number(text), Number.MAX_SAFE_INTEGER);
  }
}
