/** Security faults that lie in the code of search or of publishing. Only this file names another service's classes. */
import { parseXml } from '../../../../formats/xml/index.js';
import { defineVariants, type Variant } from '../../../host/variant.js';
import type { Alteration, PartsOf } from '../../../host/parts.js';
import type { Account } from '../../core/accounts.js';
import { despite } from '../../core/alterations.js';
import { Refusal } from '../../core/refusal.js';
import { Updating } from '../../publish/reference/updating.js';
import { Matching } from '../../search/reference/matching.js';
import { Searching } from '../../search/reference/searching.js';
import { SECURITY_CLASSES } from '../alterations.js';
import { asEverybody } from './leaks.js';

const CLASSES = [...SECURITY_CLASSES, Matching, Searching, Updating] as const;
type Alter = Alteration<PartsOf<typeof CLASSES>>;

const { fault } = defineVariants('mise-security', CLASSES);

/** As with a cache whose key is the URL: a question is answered for whoever asked it first. */
const cachedByUrl: Alter = (reference) => {
  const firstAskers = new Map<string, Account>();
  return {
    search(call, caller) {
      if (!firstAskers.has(call.url.href)) firstAskers.set(call.url.href, caller);
      return reference.search(call, firstAskers.get(call.url.href) ?? caller);
    },
  };
};

const refusalQuotesTheRecord: Alter = (reference, live) => ({
  recordToRead: (key, caller, scope) =>
    despite(
      'no-such-record',
      () => reference.recordToRead(key, caller, scope),
      (refusal) => {
        const record = live.lookUp(key);
        throw record
          ? new Refusal('type-not-allowed', `No access to ${live.writeRecord(live.fullRecord(record))}`)
          : refusal;
      },
    ),
});

export const otherServiceFaults: Variant[] = [
  fault('search-is-cached-by-url', 'policy.search', 'One answer is kept for all who ask the same.', cachedByUrl),
  fault(
    'refusal-quotes-the-record',
    'policy.retrieve',
    'The 403 for a closed record holds that record.',
    refusalQuotesTheRecord,
  ),
  fault(
    'closed-match-spoils-the-search',
    'policy.rest-is-served',
    'A search that matches a closed record gets 403.',
    (reference) => ({
      findRecords(query, caller) {
        const found = reference.findRecords(query, caller);
        if (found.length === reference.findRecords(query, asEverybody(caller)).length) return found;
        throw new Refusal('type-not-allowed', 'Some of the matching records are closed to this user.');
      },
    }),
  ),
  fault('only-search-resets-timer', 'session.use-resets-timer', 'Only a search counts as use.', (reference, live) => ({
    keepAlive: () => undefined,
    search(call, caller) {
      const login = live.findLogin(call);
      if (login) reference.keepAlive(login);
      return reference.search(call, caller);
    },
  })),
  fault(
    'update-brings-its-markings',
    'policy.current',
    "An update's markings replace the record's.",
    (reference, live) => ({
      applyUpdate(record, update) {
        const fixes = reference.applyUpdate(record, update);
        const whole = parseXml(live.writeRecord(live.fullRecord(record)));
        live.saveRecord({ ...live.readRecord(whole, record.type, record.entityId), access: live.accessOf(update) });
        return fixes;
      },
    }),
  ),
];
