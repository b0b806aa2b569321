/** Search, retrieve and positSearch. */
import { DAY } from '../../../../formats/time.js';
import { element } from '../../../../formats/xml/index.js';
import type { Account } from '../../core/accounts.js';
import { RECORDSET } from '../../core/documents.js';
import { ALWAYS, type Match, type Query, type RecordKey, type StoredRecord } from '../../core/model.js';
import { BOX_PARAMETERS, PERIOD_PARAMETERS, searchParameters } from '../../core/parameters.js';
import type { Parts } from '../../parts.js';
import { Refusal } from '../../core/refusal.js';
import { XML_TYPE } from '../../core/replies.js';
import { KEY_PARAMETERS, required, type Values } from '../../core/request.js';
import type { Endpoint } from '../../core/routes.js';
import { noSuchRecord } from '../../publish/reference/updating.js';

export interface SearchingParts {
  search: Endpoint;
  retrieve: Endpoint;
  positSearch: Endpoint;
  /** What a search returns. */
  matchesOf(query: Query, caller: Account): Match[];
  /** A record that the caller may not see is treated as one that does not exist. */
  recordToRead(key: RecordKey, caller: Account, scope: string | undefined): StoredRecord;
  fullRecord(record: StoredRecord): Match;
}

export function searching(live: Parts): SearchingParts {
  const sendRecord = (match: Match): Response => live.send([live.writeRecord(match)], XML_TYPE);

  const oneTrack = (values: Values, caller: Account): Response => {
    if (live.readBox(values)) throw new Refusal('bad-parameter', 'Give either a box or the two ids, not both.');
    const period = live.readPeriod(values) ?? { from: live.now() - DAY, to: live.now() };
    const record = live.recordToRead(live.readKey('pos', values), caller, values.Scope);
    return sendRecord({ record, track: live.latestFixes(record, period) });
  };

  const tracksInBox = (values: Values, caller: Account): Response => {
    for (const name of [...PERIOD_PARAMETERS, ...BOX_PARAMETERS]) required(values, name);
    const period = live.readPeriod(values) ?? ALWAYS;
    const box = live.readBox(values);
    const criteria: Query['criteria'] = box ? [{ kind: 'box', name: 'box', box, period }] : [];
    const found = live.withinLimit(live.findRecords({ type: 'pos', criteria, num: 0, scope: values.Scope }, caller));
    const records = found.map((record) => live.writeRecord({ record, track: live.latestFixes(record, period) }));
    return live.sendList((items) => element(RECORDSET, { pageElements: found.length }, items), records, XML_TYPE);
  };

  return {
    search(call, caller) {
      const type = live.permittedType(call, caller, 'searches');
      const matches = live.matchesOf(live.readQuery(type, live.readValues(call, searchParameters(type))), caller);
      const response = live.wantsKml(call) ? live.kmlOf(matches) : live.feedOf(call, matches);
      response.headers.set('Vary', 'Accept');
      return response;
    },

    matchesOf: (query, caller) =>
      live
        .withinLimit(live.findRecords(query, caller))
        .map((record) => ({ record, track: live.latestFixes(record, ALWAYS, query.num) })),

    retrieve(call, caller) {
      const type = live.permittedType(call, caller, 'searches');
      const values = live.readValues(call, [...KEY_PARAMETERS, 'Scope']);
      return sendRecord(live.fullRecord(live.recordToRead(live.readKey(type, values), caller, values.Scope)));
    },

    recordToRead(key, caller, scope) {
      const record = live.lookUp(key);
      if (!record || !live.mayRead(caller, record.access, scope)) throw noSuchRecord(key);
      return record;
    },

    fullRecord: (record) => ({ record, track: live.wholeTrack(record) }),

    positSearch(call, caller) {
      live.permittedType(call, caller, 'searches');
      const values = live.readValues(call, [...KEY_PARAMETERS, ...PERIOD_PARAMETERS, ...BOX_PARAMETERS, 'Scope']);
      return KEY_PARAMETERS.some((name) => values[name]) ? oneTrack(values, caller) : tracksInBox(values, caller);
    },
  };
}
