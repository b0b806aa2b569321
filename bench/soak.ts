/** Whether a mock's memory stays flat over a million requests, with its journal on. */
import assert from 'node:assert/strict';
import { median, scaled, whole } from './figures.js';
import { Workspace } from './processes.js';
import type { Options, Row } from './row.js';
import { nenaWithAFullPage, underLoad } from './transaction-page.js';

const REQUESTS = 1_000_000;
const LEAST_SAMPLES = 5;
/** Resident memory moves by a few percent with each collection. */
const FLAT = 1.1;

export function measure({ scale }: Options): Promise<Row[]> {
  return Workspace.during(async (workspace) => {
    const { mock, page } = await nenaWithAFullPage(workspace);
    const samples: number[] = [];
    let answered = 0;
    while (answered < scaled(REQUESTS, scale) || samples.length < LEAST_SAMPLES) {
      const { requests } = await underLoad(workspace, mock.url, page, 1);
      assert.ok(requests > 0, 'The mock stopped answering.');
      answered += requests;
      samples.push(mock.memory().now);
    }
    // In the first fifth the heap is still growing to its working size.
    const fifth = Math.floor(samples.length / 5);
    const [early, late] = [median(samples.slice(fifth, 2 * fifth)), median(samples.slice(-fifth))];
    return [
      {
        work: `Resident memory of mock nena over ${whole(answered)} requests`,
        ours: `${whole(late)} MB in the last fifth`,
        peer: `${whole(early)} MB in the second fifth`,
        target: 'flat, to within a tenth',
        met: late <= FLAT * early,
      },
    ];
  });
}
