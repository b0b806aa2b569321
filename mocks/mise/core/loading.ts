/** Fills the mock from the samples or from the user's files. */
import { sampleRecords } from '../../../fixtures/mise/samples.js';
import { InputError } from '../../../formats/errors.js';
import { readXmlFile } from '../../../formats/limits/xml.js';
import { plural } from '../../../formats/text.js';
import { isoDate } from '../../../formats/time.js';
import { parseXml, toXml, type XmlElement } from '../../../formats/xml/index.js';
import type { LoadReport } from '../../host/definition.js';
import { loadEach } from '../../host/loading.js';
import { ACCOUNTS } from './accounts.js';
import type { NewRecord } from './model.js';
import type { Parts } from '../parts.js';

const SAMPLE_PROVIDERS = [ACCOUNTS.main, ACCOUNTS.second, ACCOUNTS.publishOnly];

function readAnyType(live: Parts, record: XmlElement, { entityId } = ACCOUNTS.main): NewRecord {
  return live.readRecord(record, live.typeOf(record) ?? 'pos', entityId);
}

export function loadSamples(live: Parts): void {
  const batch = sampleRecords(live.now()).map((record, index) =>
    readAnyType(live, parseXml(toXml(record)), SAMPLE_PROVIDERS[index % SAMPLE_PROVIDERS.length]),
  );
  live.saveBatch(batch);
}

/** A file may hold any number of records, of mixed types. One defect refuses all of it. */
function readFile(live: Parts, file: string): NewRecord[] {
  const { records, defects } = live.readDocument(readXmlFile(file));
  const [first, ...others] = [...defects, ...records.flatMap((record) => live.inspectRecord(record))];
  if (!first) return records.map((record) => readAnyType(live, record));
  const more = others.length > 0 ? ` (and ${plural(others.length, 'more error')})` : '';
  throw new InputError(`${file}:${first.line}: ${first.message}${more}`);
}

/** Stores a file's records, and returns how many. An expired one is left out, so that it replaces nothing. */
function loadFile(live: Parts, file: string, notes: string[]): number {
  const batch = readFile(live, file);
  const now = live.now();
  const [expired, ...alsoExpired] = batch.filter(({ expires }) => expires <= now);
  if (expired) {
    const others = alsoExpired.length > 0 ? `, like ${plural(alsoExpired.length, 'other')}` : '';
    const advice = 'Move nc:DocumentExpirationDate forward, or remove it.';
    notes.push(
      `${file}: record ${expired.recordId} expired on ${isoDate(expired.expires)} and is not served${others}. ${advice}`,
    );
  }
  if (batch.length === 0) notes.push(`${file}: the recordset has no records.`);
  live.saveBatch(batch.filter(({ expires }) => expires > now));
  return batch.length;
}

export function loadFiles(live: Parts, paths: readonly string[]): LoadReport {
  return loadEach(paths, ['.xml'], (file, notes) => loadFile(live, file, notes));
}
