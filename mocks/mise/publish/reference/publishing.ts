/** The version resource, batch publishing and deleting. */
import type { RecordType } from '../../../../formats/mise/namespaces.js';
import { element, leaf, toXmlDocument } from '../../../../formats/xml/index.js';
import { status } from '../../../host/responses.js';
import { INDICATORS, SCOPES, type Account } from '../../core/accounts.js';
import { defectIf, type Document } from '../../core/documents.js';
import type { Core } from '../../core/index.js';
import type { Call, NewRecord, Scope } from '../../core/model.js';
import { parseFlag } from '../../core/parameters.js';
import { HOME_NATIONS } from '../../core/record.js';
import { Refusal, refuseDefects, type Defect } from '../../core/refusal.js';
import { whole, XML_TYPE } from '../../core/replies.js';
import { badValue, quote, required, type Values } from '../../core/request.js';

export const VERSION_MODIFIED = Date.UTC(2014, 0, 15, 12);
const SCOPE_PARAMETERS = ['Scope', 'DataAttribute', 'Releasable', 'Nation'];
const VERSION = toXmlDocument(
  element('MISEInterface', {}, leaf('Name', 'Publication'), leaf('MajorVersion', 1), leaf('MinorVersion', 0)),
);

/** An HTTP date is in GMT, although its oldest form does not say so. */
function httpDate(text: string | null): number {
  return text && /^[A-Z][a-z]{2}/.test(text) ? Date.parse(text.endsWith('GMT') ? text : `${text} GMT`) : NaN;
}

export class Publishing {
  constructor(private readonly core: Core) {}

  version({ headers }: Call): Response {
    const validators = { 'Last-Modified': new Date(VERSION_MODIFIED).toUTCString() };
    const current = this.isCurrent(httpDate(headers.get('if-modified-since')));
    return current ? status(304, validators) : whole(VERSION, XML_TYPE, validators);
  }

  /** Whether a copy of the version resource from that time is still current. */
  isCurrent(since: number): boolean {
    return since >= VERSION_MODIFIED;
  }

  publish(call: Call, caller: Account): Response {
    const type = this.core.entitlement.permittedType(call, caller, 'publishes');
    const scope = this.readScope(this.core.requests.readValues(call, SCOPE_PARAMETERS));
    const document = this.core.documents.readDocument(call.body);
    refuseDefects(
      call.rest ? this.#inspectSingle(call, document, type) : this.core.documents.inspectBatch(document, type),
    );
    const batch = document.records.map((record) => this.core.records.readRecord(record, type, caller.entityId));
    this.core.repository.saveBatch(scope ? this.applyScope(batch, scope) : batch);
    return status(201, { 'Content-Length': '0' });
  }

  readScope(values: Values): Scope | undefined {
    if (Object.keys(values).length === 0) return undefined;
    const [name, indicator] = [required(values, 'Scope'), required(values, 'DataAttribute')];
    const { Releasable = 'F', Nation } = values;
    const nations = Nation?.split(',').map((code) => code.trim().toUpperCase()) ?? HOME_NATIONS;
    if (!SCOPES.includes(name)) {
      throw new Refusal('unknown-scope', `${quote(name)} is not a scope: use ${SCOPES.join(', ')}.`);
    }
    if (!INDICATORS.includes(indicator)) throw badValue('DataAttribute', indicator, INDICATORS.join(' or '));
    if (parseFlag(Releasable) === undefined) throw badValue('Releasable', Releasable, 'T or F');
    if (nations.some((code) => !/^[A-Z]{3}$/.test(code))) {
      throw badValue('Nation', Nation ?? '', 'three-letter country codes with commas between them');
    }
    return { name, indicators: [indicator], nations };
  }

  applyScope(batch: NewRecord[], scope: Scope): NewRecord[] {
    return batch.map((record) => ({
      ...record,
      access: { ...record.access, scopes: [scope, ...record.access.scopes] },
    }));
  }

  delete(call: Call, caller: Account): Response {
    const type = this.core.entitlement.permittedType(call, caller, 'publishes');
    this.core.requests.readValues(call, []); // A query here is most likely the tail of an id that was not encoded.
    this.core.repository.removeRecord({
      type,
      entityId: caller.entityId,
      recordId: this.core.requests.decodePath(call.rest),
    });
    return status(204);
  }

  /** Clients of the earlier interface send one bare record to its own URL. */
  #inspectSingle({ rest }: Call, { records, defects }: Document, type: RecordType): Defect[] {
    const id = this.core.requests.decodePath(rest);
    const ofRecords = records.flatMap((record) => [
      ...this.core.documents.inspectRecord(record, type),
      ...defectIf(
        this.core.records.recordIdOf(record) !== id,
        'invalid',
        record,
        `the record id is not ${quote(id)}, as in the URL`,
      ),
    ]);
    const none: Defect = { reason: 'no-records', line: 1, message: 'there is no record' };
    return records.length + defects.length > 0 ? [...defects, ...ofRecords] : [none];
  }
}
