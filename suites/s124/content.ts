import { warningDataset } from '../../fixtures/s124/datasets.js';
import { readGeometries } from '../../formats/gml/geometry.js';
import { readDataset } from '../../formats/s124/dataset.js';
import type { Message } from '../../formats/s124/message.js';
import type { Edition, Geometry, Warning } from '../../formats/s124/model.js';
import { parseXml, toXml, type XmlElement } from '../../formats/xml/index.js';
import { expect } from '../harness/index.js';
import { datasetsIn } from '../common/s124/service.js';
import { point, type TestWarning } from '../common/s124/warnings.js';

const AWKWARD_TEXT = "Øresund & <Sound> 48°30'S";

/** Gives a warning what a careless target damages: markup characters, letters beyond ASCII, and a precise position. */
export function fragile(warning: TestWarning): TestWarning {
  return {
    ...warning,
    title: `${warning.title} ${AWKWARD_TEXT}`,
    texts: warning.texts.map((each) => `${each} ${AWKWARD_TEXT}`),
    geometries: point([-123.512347, -48.498761]),
  };
}

/** `readDataset` mends swapped axes, which here would hide the defect. */
function writtenGeometries(dataset: XmlElement): Geometry[] {
  return readGeometries(dataset.with({ children: dataset.all('//*:geometry') }), dataset);
}

/** Compares what a message's dataset says, not how it is written: a target may write it out afresh. */
export function expectAsIssued(message: Message, warning: Warning, edition: Edition): void {
  const served = expect(datasetsIn(message)[0], 'an S-124 dataset').toBePresent();
  const original = parseXml(toXml(warningDataset(edition, warning)));
  const issued = readDataset(original);
  for (const part of ['series', 'number', 'year'] as const)
    expect(served.id[part], `the ${part}`).toEqual(issued.id[part]);
  expect(served.texts, 'the text').toEqual(issued.texts);
  const [geometries] = message.datasets.map(writtenGeometries);
  expect(geometries, 'the geometry, longitude first').toEqual(writtenGeometries(original));
  expect(served.cancellation, 'the cancellation date').toEqual(issued.cancellation);
}
