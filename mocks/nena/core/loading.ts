import { countyHistory } from '../../../fixtures/nena/county.js';
import { EXCEPTION_LAYER } from '../../../formats/nena/msag-exceptions.js';
import { plural, printable } from '../../../formats/text.js';
import { DAY, HOUR } from '../../../formats/time.js';
import type { HookFile, MockContext } from '../../host/definition.js';
import { readUpload, type Purpose } from './ingress/index.js';
import type { Ledger } from './ledger.js';
import { operationsIn, type Table } from './model.js';
import { NumberExceptions } from './msag/exceptions.js';

/** The identifiers grow from two digits to three, which trips a client that compares them as text. */
const FIRST_SAMPLE = 95;
const SAMPLES_APART = 3 * DAY + 5 * HOUR;
const GAP_FOLLOWS = 97;

/** The sample county, as uploads over the past weeks. */
export function loadCounty({ clock }: MockContext, ledger: Ledger, withGap: boolean): void {
  const uploads = countyHistory();
  const now = clock.now();
  for (const [index, edits] of uploads.entries()) {
    const at = now - (uploads.length - index) * SAMPLES_APART;
    ledger.apply(edits, at, Math.max(FIRST_SAMPLE, ledger.head + 1));
    if (withGap && ledger.head === GAP_FOLLOWS) ledger.leaveGap(at + HOUR);
  }
}

/** Applies a table of MSAG exceptions and the rest of its upload: both, or neither. */
function withExceptions(
  { store }: MockContext,
  ledger: Ledger,
  purpose: Purpose,
  table: Table,
  applyRest: () => number,
): { changed: number; unlinked: string[] } {
  const exceptions = new NumberExceptions(store);
  const logged = ledger.log.length;
  try {
    const changed = store.transaction(() => exceptions[purpose](table.features) + applyRest());
    return { changed, unlinked: exceptions.unlinked() };
  } catch (error) {
    ledger.log.length = logged; // The commit itself can fail, after the ledger has logged its part.
    throw error;
  }
}

function unlinkedNotes([first, ...others]: string[]): string[] {
  const more = others.length > 0 ? ` (and ${plural(others.length, 'other')})` : '';
  return first
    ? [printable(`The MSAG exception ${first}${more} has no effect until its address point is loaded.`)]
    : [];
}

/** Makes a file one transaction, or refuses it whole. Returns the number of features that it changed. */
export function ingest(
  context: MockContext,
  ledger: Ledger,
  file: HookFile | { path: string },
  purpose: Purpose,
  notes: string[] = [],
): number {
  const upload = readUpload(file, context.folder, purpose);
  try {
    const tables = upload.layers.map((each) => ({ layer: each.layer, features: each.features() }));
    const exceptions = tables.find(({ layer }) => layer === EXCEPTION_LAYER);
    const applyRest = (): number => {
      const rest = tables.filter((table) => table !== exceptions);
      const transaction = ledger.apply({ [purpose]: rest }, context.clock.now());
      return transaction ? operationsIn(transaction) : 0;
    };
    const { changed, unlinked } = exceptions
      ? withExceptions(context, ledger, purpose, exceptions, applyRest)
      : { changed: applyRest(), unlinked: [] };
    notes.push(...upload.notes, ...unlinkedNotes(unlinked));
    return changed;
  } finally {
    upload.close();
  }
}
