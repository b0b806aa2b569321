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
import type { Core } from './index.js';
import type { NewRecord } from './model.js';

const SAMPLE_PROVIDERS = [ACCOUNTS.main, ACCOUNTS.second, ACCOUNTS.publishOnly];

function readAnyType(core: Core, record: XmlElement, { entityId } = ACCOUNTS.main): NewRecord {
  return core.records.readRecord(record, core.documents.typeOf(record) ?? 'pos', entityId);
}

export function loadSamples(core: Core): void {
  const batch = sampleRecords(core.clock.now()).map((record, index) =>
    readAnyType(core, parseXml(toXml(record)), SAMPLE_PROVIDERS[index % SAMPLE_PROVIDERS.length]),
  );
  core.repository.saveBatch(batch);
}

/** A file may hold any number of records, of mixed types. One defect refuses all of it. */
function readFile(core: Core, file: string): NewRecord[] {
  const { records, defects } = core.documents.readDocument(readXmlFile(file));
  const [first, ...others] = [...defects, ...records.flatMap((record) => core.documents.inspectRecord(record))];
  if (!first) return records.map((record) => readAnyType(core, record));
  const more = others.length > 0 ? ` (and ${plural(others.length, 'more error')})` : '';
  throw new InputError(`${file}:${first.line}: ${first.message}${more}`);
}

/** Stores a file's records, and returns how many. An expired one is left out, so that it replaces nothing. */
function loadFile(core: Core, file: string, notes: string[]): number {
  const batch = readFile(core, file);
  const now = core.clock.now();
  const [expired, ...alsoExpired] = batch.filter(({ expires }) => expires <= now);
  if (expired) {
    const others = alsoExpired.length > 0 ? `, like ${plural(alsoExpired.length, 'other')}` : '';
    const advice = 'Move nc:DocumentExpirationDate forward, or remove it.';
    notes.push(
      `${file}: record ${expired.recordId} expired on ${isoDate(expired.expires)} and is not served${others}. ${advice}`,
    );
  }
  if (batch.length === 0) notes.push(`${file}: the recordset has no records.`);
  core.repository.saveBatch(batch.filter(({ expires }) => expires > now));
  return batch.length;
}

export function loadFiles(core: Core, paths: readonly string[]): LoadReport {
  return loadEach(paths, ['.xml'], (file, notes) => loadFile(core, file, notes));
}
