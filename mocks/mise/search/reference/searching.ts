/** Search, retrieve and positSearch. */
import { DAY } from '../../../../formats/time.js';
import { element } from '../../../../formats/xml/index.js';
import type { Account } from '../../core/accounts.js';
import { RECORDSET } from '../../core/documents.js';
import type { Core } from '../../core/index.js';
import { ALWAYS, type Call, type Match, type Query, type RecordKey, type StoredRecord } from '../../core/model.js';
import { BOX_PARAMETERS, PERIOD_PARAMETERS, searchParameters } from '../../core/parameters.js';
import { Refusal } from '../../core/refusal.js';
import { XML_TYPE } from '../../core/replies.js';
import { KEY_PARAMETERS, noSuchRecord, required, type Values } from '../../core/request.js';
import type { Feeds } from './feed.js';
import type { Matching } from './matching.js';
import type { Queries } from './query.js';

export class Searching {
  constructor(
    protected readonly core: Core,
    private readonly queries: Queries,
    private readonly matching: Matching,
    private readonly feeds: Feeds,
  ) {}

  search(call: Call, caller: Account): Response {
    const type = this.core.entitlement.permittedType(call, caller, 'searches');
    const matches = this.matchesOf(
      this.queries.readQuery(type, this.core.requests.readValues(call, searchParameters(type))),
      caller,
    );
    const response = this.feeds.wantsKml(call) ? this.feeds.kmlOf(matches) : this.feeds.feedOf(call, matches);
    response.headers.set('Vary', 'Accept');
    return response;
  }

  /** What a search returns. */
  matchesOf(query: Query, caller: Account): Match[] {
    return this.matching
      .withinLimit(this.matching.findRecords(query, caller))
      .map((record) => ({ record, track: this.core.repository.latestFixes(record, ALWAYS, query.num) }));
  }

  retrieve(call: Call, caller: Account): Response {
    const type = this.core.entitlement.permittedType(call, caller, 'searches');
    const values = this.core.requests.readValues(call, [...KEY_PARAMETERS, 'Scope']);
    return this.#sendRecord(
      this.fullRecord(this.recordToRead(this.core.requests.readKey(type, values), caller, values.Scope)),
    );
  }

  /** A record that the caller may not see is treated as one that does not exist. */
  recordToRead(key: RecordKey, caller: Account, scope: string | undefined): StoredRecord {
    const record = this.core.repository.lookUp(key);
    if (!record || !this.core.entitlement.mayRead(caller, record.access, scope)) throw noSuchRecord(key);
    return record;
  }

  fullRecord(record: StoredRecord): Match {
    return { record, track: this.core.repository.wholeTrack(record) };
  }

  positSearch(call: Call, caller: Account): Response {
    this.core.entitlement.permittedType(call, caller, 'searches');
    const values = this.core.requests.readValues(call, [
      ...KEY_PARAMETERS,
      ...PERIOD_PARAMETERS,
      ...BOX_PARAMETERS,
      'Scope',
    ]);
    return KEY_PARAMETERS.some((name) => values[name])
      ? this.#oneTrack(values, caller)
      : this.#tracksInBox(values, caller);
  }

  #sendRecord(match: Match): Response {
    return this.feeds.send([this.core.records.writeRecord(match)], XML_TYPE);
  }

  #oneTrack(values: Values, caller: Account): Response {
    if (this.queries.readBox(values)) throw new Refusal('bad-parameter', 'Give either a box or the two ids, not both.');
    const period = this.queries.readPeriod(values) ?? { from: this.core.clock.now() - DAY, to: this.core.clock.now() };
    const record = this.recordToRead(this.core.requests.readKey('pos', values), caller, values.Scope);
    return this.#sendRecord({ record, track: this.core.repository.latestFixes(record, period) });
  }

  #tracksInBox(values: Values, caller: Account): Response {
    for (const name of [...PERIOD_PARAMETERS, ...BOX_PARAMETERS]) required(values, name);
    const period = this.queries.readPeriod(values) ?? ALWAYS;
    const box = this.queries.readBox(values);
    const criteria: Query['criteria'] = box ? [{ kind: 'box', name: 'box', box, period }] : [];
    const found = this.matching.withinLimit(
      this.matching.findRecords({ type: 'pos', criteria, num: 0, scope: values.Scope }, caller),
    );
    const records = found.map((record) =>
      this.core.records.writeRecord({ record, track: this.core.repository.latestFixes(record, period) }),
    );
    return this.feeds.sendList((items) => element(RECORDSET, { pageElements: found.length }, items), records, XML_TYPE);
  }
}
