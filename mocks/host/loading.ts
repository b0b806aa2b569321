import { InputError } from '../../formats/errors.js';
import { filesUnder } from '../../formats/files.js';
import type { LoadReport } from './definition.js';

/** Loads each file by itself. `loadFile` returns how many items it stored, and refuses with an `InputError`. */
export function loadEach(
  paths: readonly string[],
  extensions: readonly string[],
  loadFile: (file: string, notes: string[]) => number,
): LoadReport {
  const report: Required<LoadReport> = { loaded: 0, refused: [], notes: [] };
  for (const path of paths) {
    const files = filesUnder(path, extensions);
    if (files.length === 0) report.notes.push(`${path}: there is no ${extensions.join(' or ')} file in this folder.`);
    for (const file of files) {
      try {
        report.loaded += loadFile(file, report.notes);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        report.refused.push(error.message);
      }
    }
  }
  return report;
}
