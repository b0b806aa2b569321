/** Other lawful ways to read a query and to match records. */
import { DAY } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import { SCOPES } from '../../core/accounts.js';
import { anyCall, keyText, onValues } from '../../core/alterations.js';
import { ALWAYS } from '../../core/model.js';
import { Refusal } from '../../core/refusal.js';
import { hasTerm, joined, where } from '../../core/tables.js';
import { dialect, matchedBy, onMatches, type Alter } from '../alterations.js';
import { spansOf } from '../reference/matching.js';

const INDEXING_DELAY_MS = 100;

const textMatch = (test: string): Alter =>
  matchedBy('term', ({ name, value }) => (typeof value === 'string' ? hasTerm(name, test, value) : undefined));

const arrival = (test: string): Alter =>
  matchedBy('time', ({ name, period }) =>
    name === 'ExpectedArrivalTime' ? hasTerm(name, test, period.from) : undefined,
  );

/** Knows a search parameter under one spelling only, and ignores the others. */
const spelling =
  (spellings: Record<string, string>): Alter =>
  (reference) => ({
    readValues(call, known) {
      if (call.operation !== 'search' && call.operation !== 'retrieve') return reference.readValues(call, known);
      const accepted = known.map((name) => spellings[name] ?? name);
      const url = new URL(call.url);
      url.search = url.search
        .slice(1)
        .split('&')
        .filter((pair) => accepted.includes(pair.replace(/=.*/, '')))
        .join('&');
      return reference.readValues({ ...call, url }, known);
    },
  });

export const searchingDialects: Variant[] = [
  dialect('match-ignores-case', 'Text matches in any letter case.', textMatch('value = ? COLLATE NOCASE')),
  dialect(
    'match-substring',
    'Text matches anywhere in a value, in any case.',
    textMatch('instr(lower(value), lower(?)) > 0'),
  ),
  dialect('match-prefix', 'Text matches the start of a value.', textMatch('instr(value, ?) = 1')),
  dialect(
    'match-words',
    'A value matches when it has every word of the text, in any order.',
    matchedBy('term', ({ name, value }) => {
      if (typeof value !== 'string') return undefined;
      const words = value
        .split(/\s+/)
        .map((word) => hasTerm(name, "instr(' ' || lower(value) || ' ', lower(?)) > 0", ` ${word} `));
      return joined('AND', words);
    }),
  ),
  dialect(
    'results-oldest-first',
    'The oldest record comes first.',
    onMatches((matches) => matches.reverse()),
  ),
  dialect(
    'results-by-id',
    'Results are in the order of their ids.',
    onMatches((matches) => matches.sort((a, b) => a.record.recordId.localeCompare(b.record.recordId))),
  ),
  dialect(
    'period-on-position-time',
    'start and end apply to the times of positions, for a record that has any.',
    matchedBy('updated', ({ period: { from, to } }) =>
      where(
        'EXISTS (SELECT 1 FROM records AS own LEFT JOIN positions ON record = own.row WHERE own.row = records.row AND ifnull(time, own.updated) BETWEEN ? AND ?)',
        from,
        to,
      ),
    ),
  ),
  dialect(
    'periods-overlap',
    'An interest or activity matches when any of it lies in the period.',
    matchedBy('time', ({ name, period: { from, to } }) => {
      if (name.endsWith('Start')) return hasTerm(name.replace('Start', 'End'), 'value >= ?', from);
      return from === ALWAYS.from ? hasTerm(name.replace('End', 'Start'), 'value <= ?', to) : undefined;
    }),
  ),
  dialect('arrival-from-then-on', 'ExpectedArrivalTime starts a period with no end.', arrival('value >= ?')),
  dialect(
    'arrival-on-that-day',
    'ExpectedArrivalTime matches the whole day.',
    arrival(`CAST(value / ${DAY} AS INTEGER) = CAST(? / ${DAY} AS INTEGER)`),
  ),
  dialect(
    'box-on-latest-position',
    "A box looks only at a record's latest position.",
    matchedBy('box', ({ box }) =>
      joined(
        'OR',
        spansOf(box).map(([west, east]) =>
          where(
            'SELECT lat BETWEEN ? AND ? AND lng BETWEEN ? AND ? FROM positions WHERE record = row ORDER BY time DESC LIMIT 1',
            box.south,
            box.north,
            west,
            east,
          ),
        ),
      ),
    ),
  ),
  dialect(
    'indexing-delay',
    `A record can be searched for ${INDEXING_DELAY_MS} ms after it is published.`,
    (reference) => {
      const saved = new Map<string, number>();
      return {
        saveRecord(record) {
          saved.set(keyText(record), performance.now());
          reference.saveRecord(record);
        },
        findRecords: (query, caller) =>
          reference
            .findRecords(query, caller)
            .filter((each) => performance.now() - (saved.get(keyText(each)) ?? -Infinity) >= INDEXING_DELAY_MS),
      };
    },
  ),
  dialect(
    'table-spellings-only',
    "Only the tables' spellings of parameters are known; others are ignored.",
    spelling({}),
  ),
  dialect(
    'example-spellings-only',
    'Only llon and scope are known, as the examples write them; others are ignored.',
    spelling({ llng: 'llon', Scope: 'scope' }),
  ),
  dialect('example-spellings-or-400', 'llng and Scope are refused in favour of llon and scope.', (reference) => ({
    readValues(call, known) {
      const reads = call.operation === 'search' || call.operation === 'retrieve';
      if (reads && /[?&](llng|Scope)=/.test(call.url.search))
        throw new Refusal('unknown-parameter', 'Unknown parameter.');
      return reference.readValues(call, known);
    },
  })),
  dialect('positions-are-track', 'Search and retrieve know position records only as track.', (reference) => ({
    readType(call) {
      const reads = ['search', 'retrieve', 'documentation', 'rendering'].includes(call.operation);
      if (reads && call.typeName === 'pos') throw new Refusal('unknown-type', 'Not found.');
      return reference.readType(call);
    },
    linkTo: (call, key) => reference.linkTo(call, key).replace('/retrieve/pos?', '/retrieve/track?'),
  })),
  dialect(
    'eid-needs-company',
    'eid with no other parameter is refused.',
    onValues('search', (values) => {
      if (Object.keys(values).join() === 'eid') throw new Refusal('missing-parameter', 'eid only narrows a search.');
      return values;
    }),
  ),
  dialect('scope-narrows-results', 'A request that names a scope sees only records of that scope.', (reference) => ({
    mayRead: (caller, access, scope) =>
      (scope === undefined || access.scopes.some(({ name }) => name === scope)) &&
      reference.mayRead(caller, access, scope),
  })),
  dialect('scope-only-widens', "Within a scope, the record's own policy still gives access.", (reference) => ({
    mayRead: (caller, access, scope) =>
      reference.mayRead(caller, access, scope) || reference.mayRead(caller, access, undefined),
  })),
  dialect(
    'unknown-scope-refused',
    'Reading with an unknown scope gets 400.',
    onValues(anyCall, (values) => {
      if (values.Scope && !SCOPES.includes(values.Scope)) throw new Refusal('unknown-scope', 'There is no such scope.');
      return values;
    }),
  ),
  dialect('hidden-record-is-403', 'Retrieving a record that one may not see gets 403.', (reference, live) => ({
    recordToRead(key, caller, scope) {
      const record = live.lookUp(key);
      if (record && !live.mayRead(caller, record.access, scope)) throw new Refusal('type-not-allowed', 'Not entitled.');
      return reference.recordToRead(key, caller, scope);
    },
  })),
];
