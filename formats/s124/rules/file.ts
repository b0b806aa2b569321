/** Rules on a dataset as a file. */
import { otherEncoding, type SavedText } from '../source.js';
import type { Survey } from './survey.js';

const MOST_BYTES = 50 * 1024;
export const FILE_NAME = /^124[A-Z\d]{4}[A-Z\d_]+\.GML$/;
export const FILE_NAME_HINT =
  'Use 124, a four-character producer code, then capitals, digits or underscores, and .GML.';

export function checkFile(survey: Survey, document: SavedText): void {
  const size = Buffer.byteLength(document.saved);
  const encoding = otherEncoding(document);
  if (size > MOST_BYTES) {
    survey.iho(
      'S124_Dev0101',
      survey.root,
      `The dataset has ${size} bytes, more than 50 KB.`,
      'Simplify its geometry, or split the warning.',
    );
  }
  if (encoding) survey.iho('S124_Dev0113', { line: 1 }, `The dataset is in ${encoding}.`, 'Save it as UTF-8.');
  for (const name of survey.isSecond ? survey.named('datasetFileIdentifier') : []) {
    if (name.text !== '' && !FILE_NAME.test(name.text)) {
      survey.iho('S124_Dev0118', name, `${name.text} is not an S-124 file name.`, FILE_NAME_HINT);
    }
  }
}
