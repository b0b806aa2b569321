/** The parameters that match a value inside a record. */
import { MISE, RECORD_TYPES } from '../../../../formats/mise/namespaces.js';
import type { Variant } from '../../../host/variant.js';
import { despite, onRecord, onValues, refusesWith } from '../../core/alterations.js';
import { ALWAYS } from '../../core/model.js';
import { TERM_PARAMETERS } from '../../core/parameters.js';
import { hasTerm, joined, where } from '../../core/tables.js';
import { fault, matchedBy, onQuery } from '../alterations.js';

const KINDS = Object.fromEntries(RECORD_TYPES.flatMap((type) => Object.entries(TERM_PARAMETERS[type])));
const slug = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, '$1-$2')
    .replace(/([A-Z])([A-Z][a-z])/g, '$1-$2')
    .toLowerCase();

const ignored = (name: string): Variant =>
  fault(
    `ignores-${slug(name)}`,
    `parameter.${name}`,
    `${name} is accepted and has no effect.`,
    onQuery((query) => ({ ...query, criteria: query.criteria.filter((each) => each.name !== name) })),
  );

const notIndexed = (name: string): Variant =>
  fault(
    `never-indexes-${slug(name)}`,
    `parameter.${name}`,
    `${name} is not indexed, so it finds nothing.`,
    onRecord((record) => ({ ...record, terms: record.terms.filter((term) => term.name !== name) })),
  );

const reversed = (name: string): Variant =>
  fault(
    `reverses-${slug(name)}`,
    `parameter.${name}`,
    `${name} is compared the wrong way round.`,
    matchedBy('time', ({ name: asked, period: { from, to } }) => {
      if (asked !== name) return undefined;
      return from === ALWAYS.from ? hasTerm(name, 'value > ?', to) : hasTerm(name, 'value < ?', from);
    }),
  );

export const parameterFaults: Variant[] = [
  ...Object.keys(KINDS).flatMap((name) => [ignored(name), notIndexed(name)]),
  ...Object.keys(KINDS)
    .filter((name) => KINDS[name] === 'from' || KINDS[name] === 'until')
    .map(reversed),
  ignored('eid'),
  fault(
    'eid-matches-by-prefix',
    'parameter.eid',
    'eid selects every provider whose entity id begins with it.',
    matchedBy('provider', ({ entityId }) => where('instr(entityId, ?) = 1', entityId)),
  ),
  fault('eid-is-the-caller', 'parameter.eid', "eid always selects the caller's own records.", (reference) => ({
    findRecords(query, caller) {
      const criteria = query.criteria.map((each) =>
        each.kind === 'provider' ? { ...each, entityId: caller.entityId } : each,
      );
      return reference.findRecords({ ...query, criteria }, caller);
    },
  })),
  ...(['Person', 'Organization'] as const).map((entity) =>
    fault(
      `owner-never-${entity.toLowerCase()}`,
      'parameter.VesselOwnerName',
      `An owner under nc:Entity${entity} is not indexed.`,
      (reference) => ({
        termsOf: (record, type) =>
          reference.termsOf(
            record.rewrite((each) => (each.is(`nc:Entity${entity}`, MISE) ? [] : undefined)),
            type,
          ),
      }),
    ),
  ),
  fault(
    'flag-f-is-true',
    'parameter.CDCCargoDeclared',
    'Any value, even F, counts as true.',
    onValues('search', (values) => (values.CDCCargoDeclared ? { ...values, CDCCargoDeclared: 'T' } : values)),
  ),
  fault(
    'level-is-a-minimum',
    'parameter.LevelOfAwarenessCode',
    'Higher levels are returned too.',
    matchedBy('term', ({ name, value }) =>
      name === 'LevelOfAwarenessCode' ? hasTerm(name, 'value >= ?', value) : undefined,
    ),
  ),
  fault(
    'level-defaults-to-one',
    'parameter.LevelOfAwarenessCode',
    'With no level, only level 1 is returned.',
    onValues('search', (values) => ({ LevelOfAwarenessCode: '1', ...values })),
  ),
  fault(
    'vessel-parameters-only-for-pos',
    'parameters.common',
    'The other endpoints ignore the vessel parameters.',
    onQuery((query) =>
      query.type === 'pos'
        ? query
        : { ...query, criteria: query.criteria.filter(({ name }) => !name.startsWith('Vessel')) },
    ),
  ),
  fault('parameters-are-ored', 'parameters.combine', 'A record need match only one parameter.', (reference) => ({
    conditionOf: (query) =>
      query.criteria.length < 2
        ? reference.conditionOf(query)
        : joined(
            'OR',
            query.criteria.map((each) => reference.conditionOf({ ...query, criteria: [each] })),
          ),
  })),
  fault(
    'first-parameter-only',
    'parameters.combine',
    'Only one parameter is applied.',
    onQuery((query) => ({ ...query, criteria: query.criteria.slice(0, 1) })),
  ),
  fault(
    'bad-value-is-500',
    'search.400-when-malformed',
    'A value that cannot be parsed answers 500.',
    refusesWith('search', ['bad-parameter'], 500),
  ),
  fault(
    'bad-time-ignored',
    'search.400-when-malformed',
    'A time that cannot be parsed is left out of the query.',
    (reference) => ({
      readPeriod: (values) =>
        despite(
          'bad-parameter',
          () => reference.readPeriod(values),
          () => undefined,
        ),
    }),
  ),
];
