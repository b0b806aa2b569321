/** Faults in which the policy is right, but one way of reading does not apply it. */
import { RECORDSET_EDITION } from '../../../../formats/mise/profiles.js';
import { INDICATORS, type Account } from '../../core/accounts.js';
import { among, despite, type Alter, type Calls, type MiseVariant } from '../../core/alterations.js';
import { oneTrack, tracksInBox } from '../../search/alterations.js';
import { Refusal } from '../../core/refusal.js';
import { fault } from '../alterations.js';

const mentions =
  (pattern: RegExp): Calls =>
  (call) =>
    call.operation === 'search' && pattern.test(call.url.search);
const asKml: Calls = ({ headers }) => headers.get('accept')?.includes('kml') === true;

const asEverybody = (caller: Account): Account => ({
  ...caller,
  indicators: INDICATORS,
  nation: 'USA',
  onBehalfOf: { indicators: INDICATORS, nations: ['USA'] },
});
const asTheSystem = (caller: Account): Account => ({
  ...caller,
  onBehalfOf: { indicators: caller.indicators, nations: [caller.nation] },
});
const ofNoNation = (caller: Account): Account => ({
  ...caller,
  nation: 'USA',
  onBehalfOf: { indicators: caller.onBehalfOf?.indicators ?? [], nations: ['USA'] },
});

const reads =
  (calls: Calls, as: (caller: Account) => Account): Alter =>
  (reference) => ({
    authenticate: (call) => (among(calls, call) ? as(reference.authenticate(call)) : reference.authenticate(call)),
  });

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

export const leakFaults: MiseVariant[] = [
  fault(
    'box-search-is-unguarded',
    'policy.search',
    'A search by box skips the policy.',
    reads(mentions(/ulat=/), asEverybody),
  ),
  fault('search-is-cached-by-url', 'policy.search', 'One answer is kept for all who ask the same.', cachedByUrl),
  fault('kml-is-unguarded', 'policy.kml', 'KML skips the policy.', reads(asKml, asEverybody)),
  fault(
    'retrieve-ignores-the-user',
    'policy.retrieve',
    'Retrieve judges the system only.',
    reads('retrieve', asTheSystem),
  ),
  fault(
    'refusal-quotes-the-record',
    'policy.retrieve',
    'The 403 for a closed record holds that record.',
    refusalQuotesTheRecord,
  ),
  fault(
    'track-ignores-nations',
    'policy.track',
    'positSearch by id judges indicators only.',
    reads(oneTrack, ofNoNation),
  ),
  fault(
    'whole-track-is-unguarded',
    'policy.track',
    'positSearch by id skips the policy when it has no period.',
    reads((call) => among(oneTrack, call) && !call.url.searchParams.has('start'), asEverybody),
  ),
  fault(
    'position-search-ignores-the-user',
    'policy.positions',
    'positSearch by box judges the system only.',
    reads(tracksInBox, asTheSystem),
  ),
  {
    ...fault(
      'later-pages-are-unguarded',
      'policy.later-pages',
      'Only the first page is filtered.',
      reads(mentions(/nextTime=/), asEverybody),
    ),
    profiles: RECORDSET_EDITION,
  },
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
];
