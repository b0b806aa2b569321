/**
 * `node replica-check.js FOLDER EARLIER LATER DELTA...` compares as the nena-si suite does, and prints its findings.
 * It is a process of its own so that its peak memory is the comparison's alone.
 */
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import type { Context } from '../suites/harness/index.js';
import { Replica } from '../suites/nena-si/replica.js';
import { changesOf, rowsOf } from '../suites/common/nena/si/rows.js';
import type { Package } from '../suites/common/nena/si/unpack.js';

export interface Comparison {
  ms: number;
  peakMegabytes: number;
  differencesWithoutDeltas: number;
  differences: string[];
}

const [folder = '', earlier = '', later = '', ...deltas] = process.argv.slice(2);
/** As much of a check's context as the comparison uses. The end of the process is its clean-up. */
const context = {
  target: { options: {} },
  unique: randomUUID,
  scratchFile: (name: string) => join(folder, name),
  cleanup: { add: () => undefined },
} as unknown as Context;
const packages = (...files: string[]): Package[] => files.map((file) => ({ file, name: file }));

const start = performance.now();
const replica = new Replica(context, 'state', { expected: 'the earlier state', actual: 'the later state' });
replica.load('expected', rowsOf(context, packages(earlier)));
replica.load('actual', rowsOf(context, packages(later)));
const differencesWithoutDeltas = replica.differences().length;
replica.apply('expected', changesOf(context, packages(...deltas)));
const comparison: Comparison = {
  differencesWithoutDeltas,
  differences: replica.differences(),
  ms: performance.now() - start,
  peakMegabytes: process.resourceUsage().maxRSS / 1024,
};
console.log(JSON.stringify(comparison));
