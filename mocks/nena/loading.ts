import { countyHistory } from '../../fixtures/nena/county.js';
import { DAY, HOUR } from '../../formats/time.js';
import type { HookFile, MockContext } from '../host/definition.js';
import type { Ledger } from './ledger.js';
import { readUpload, type Purpose } from './ingress/index.js';
import { operationsIn } from './model.js';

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

/** Makes a file one transaction, or refuses it whole. Returns the number of features that it changed. */
export function ingest(
  { folder, clock }: MockContext,
  ledger: Ledger,
  file: HookFile | { path: string },
  purpose: Purpose,
  notes: string[] = [],
): number {
  const upload = readUpload(file, folder, purpose);
  try {
    const tables = upload.layers.map((each) => ({ layer: each.layer, features: each.features() }));
    const transaction = ledger.apply({ [purpose]: tables }, clock.now());
    notes.push(...upload.notes);
    return transaction ? operationsIn(transaction) : 0;
  } finally {
    upload.close();
  }
}
