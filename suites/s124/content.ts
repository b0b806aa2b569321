import { warningDataset } from '../../fixtures/s124/datasets.js';
import { readDataset } from '../../formats/s124/dataset.js';
import type { Dataset, Edition, Warning } from '../../formats/s124/model.js';
import { parseXml, toXml } from '../../formats/xml/index.js';
import { expect } from '../harness/index.js';

/** Compares what a dataset says, not how it is written: a target may write it out afresh. */
export function expectAsIssued(served: Dataset | undefined, warning: Warning, edition: Edition): void {
  const dataset = expect(served, 'an S-124 dataset').toBePresent();
  const issued = readDataset(parseXml(toXml(warningDataset(edition, warning))));
  for (const part of ['series', 'number', 'year'] as const)
    expect(dataset.id[part], `the ${part}`).toEqual(issued.id[part]);
  expect(dataset.texts, 'the text').toEqual(issued.texts);
  expect(dataset.geometries, 'the geometry, longitude first').toEqual(issued.geometries);
  expect(dataset.cancellation, 'the cancellation date').toEqual(issued.cancellation);
}
