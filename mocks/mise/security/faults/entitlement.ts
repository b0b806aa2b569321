import type { Variant } from '../../../host/variant.js';
import { INDICATORS, type Clearance } from '../../core/accounts.js';
import { onRecord, onReplace } from '../../core/alterations.js';
import type { Policy } from '../../core/model.js';
import { refuseUnless } from '../../core/refusal.js';
import { fault, skips, together, type Alter } from '../alterations.js';

type Pair = [system: Clearance, user: Clearance];

const onClearances =
  (edit: (pair: Pair) => Pair): Alter =>
  (reference) => ({ clearancesOf: (caller) => edit(reference.clearancesOf(caller)) });

const onPolicy = (edit: (policy: Policy) => Policy): Alter =>
  onRecord((record) => ({ ...record, access: { ...record.access, policy: edit(record.access.policy) } }));

const onAssertedValues =
  (edit: (value: string) => string): Alter =>
  (reference) => ({
    userOf(assertion) {
      const edited = Object.entries(assertion.attributeStatements[0] ?? {}).map(
        ([name, values]) => [name, name.endsWith('Indicator') ? values.map(edit) : values] as const,
      );
      return reference.userOf({ ...assertion, attributeStatements: [Object.fromEntries(edited)] });
    },
  });

/** Within a scope that the record has, only one of the two is held to the policy. */
const inScopeJudgesOnly =
  (holder: 'system' | 'user'): Alter =>
  (reference, live) => ({
    mayRead(caller, access, scope) {
      if (!access.scopes.some(({ name }) => name === scope)) return reference.mayRead(caller, access, scope);
      const [system, user] = live.clearancesOf(caller);
      const { indicators, nations } = holder === 'system' ? system : user;
      return reference.mayRead(
        { ...caller, indicators, nation: nations[0] ?? '', onBehalfOf: { indicators, nations } },
        access,
        scope,
      );
    },
  });

export const entitlementFaults: Variant[] = [
  fault(
    'user-has-the-systems-indicators',
    'indicator.user',
    "Only the system's indicators count.",
    onClearances(([system, user]) => [system, { ...user, indicators: system.indicators }]),
  ),
  fault(
    'ppi-opens-lei',
    'indicator.user',
    'The order of the indicators is upside down.',
    onClearances(([system, user]) => [
      system,
      user.indicators.includes('PPI') ? { ...user, indicators: INDICATORS } : user,
    ]),
  ),
  fault(
    'system-has-the-users-indicators',
    'indicator.system',
    'Whatever indicator a system asserts is believed.',
    together(
      skips('checkAttributes'),
      onClearances(([system, user]) => [{ ...system, indicators: user.indicators }, user]),
    ),
  ),
  fault(
    'lei-also-needs-ppi',
    'indicator.grants',
    'An LEI record needs every indicator.',
    onPolicy((policy) => (policy.indicators.includes('LEI') ? { ...policy, indicators: [...INDICATORS] } : policy)),
  ),
  fault('lei-follows-the-nations', 'indicator.lei-us-only', 'LEI goes to any listed nation.', () => ({
    meetsLeiRule: () => true,
  })),
  fault(
    'foreign-system-may-hold-lei',
    'indicator.lei-us-only',
    'Every system may assert LEI of its own citizens, and gets the LEI records that list its nation.',
    together(
      onClearances(([system, user]) => [{ ...system, indicators: user.indicators }, user]),
      (_, live) => ({
        meetsLeiRule: () => true,
        checkAttributes(assertion, { nation }) {
          const isOwn = live.userOf(assertion).nations.includes(nation);
          refuseUnless(isOwn, 'attribute-not-allowed', `The user is not a citizen of ${nation}.`);
        },
      }),
    ),
  ),
  fault('releasable-means-public', 'indicator.releasable', 'A releasable record needs no indicator.', (reference) => ({
    accessOf(record) {
      const access = reference.accessOf(record);
      const isReleasable = record.attribute('*:releasableIndicator') === 'true';
      return isReleasable ? { ...access, policy: { ...access.policy, indicators: [] } } : access;
    },
  })),
  fault(
    'any-value-is-true',
    'user.false-is-not-held',
    'An indicator need only be present.',
    onAssertedValues(() => 'True'),
  ),
  fault(
    'users-always-hold-coi',
    'user.false-is-not-held',
    "A user's COI is not read.",
    onClearances(([system, user]) => [system, { ...user, indicators: [...user.indicators, 'COI'] }]),
  ),
  fault(
    'true-needs-its-capital',
    'user.true-in-lower-case',
    'Only "True" is true.',
    onAssertedValues((value) => String(value === 'True')),
  ),

  fault(
    'citizenship-is-not-read',
    'nation.user',
    "A user has the system's nation.",
    onClearances(([system, user]) => [system, { ...user, nations: system.nations }]),
  ),
  fault(
    'owner-country-is-not-read',
    'nation.system',
    "A system has its user's nation.",
    onClearances(([system, user]) => [{ ...system, nations: user.nations }, user]),
  ),
  fault(
    'only-first-nation-counts',
    'nation.grants',
    'The list of nations is cut at its first space.',
    onPolicy((policy) => ({ ...policy, nations: policy.nations.slice(0, 1) })),
  ),
  fault(
    'usa-is-always-listed',
    'nation.usa-not-implied',
    'Every record is open to the USA.',
    onPolicy((policy) => ({ ...policy, nations: [...policy.nations, 'USA'] })),
  ),
  fault(
    'no-nations-means-all',
    'nation.default-usa',
    'A record that lists no nations is open to every member.',
    (reference, live) => ({
      accessOf(record) {
        const access = reference.accessOf(record);
        if (record.attribute('*:releasableNationsCode') !== undefined) return access;
        const nations = live.entities().flatMap(({ attributes }) => Object.values(attributes).flat());
        return { ...access, policy: { ...access.policy, nations } };
      },
    }),
  ),

  fault('scope-keeps-the-indicator', 'scope.opens', 'A scope changes the nations only.', (reference) => ({
    policyFor: (access, scope) => ({ ...reference.policyFor(access, scope), indicators: access.policy.indicators }),
  })),
  fault('scope-keeps-the-nations', 'scope.opens', 'A scope changes the indicator only.', (reference) => ({
    policyFor: (access, scope) => ({ ...reference.policyFor(access, scope), nations: access.policy.nations }),
  })),
  fault('scope-policy-is-permanent', 'scope.only-when-named', "A record's scope applies to every request.", () => ({
    policyFor: ({ policy, scopes }) => scopes[0] ?? policy,
  })),
  fault(
    'scope-names-are-not-compared',
    'scope.only-when-named',
    "Naming any scope brings in the record's own.",
    () => ({
      policyFor: ({ policy, scopes }, scope) => (scope === undefined ? policy : (scopes[0] ?? policy)),
    }),
  ),
  fault(
    'scope-judges-only-the-system',
    'scope.user',
    'Within a scope, the user is not looked at.',
    inScopeJudgesOnly('system'),
  ),
  fault(
    'scope-judges-only-the-user',
    'scope.system',
    'Within a scope, the system is not looked at.',
    inScopeJudgesOnly('user'),
  ),

  fault(
    'replacement-keeps-old-markings',
    'policy.current',
    'A record keeps its first policy.',
    onReplace((record, old) => ({ ...record, access: old.record.access })),
  ),
  fault(
    'only-positions-are-guarded',
    'policy.every-type',
    'The indicator is read from Position records only.',
    onRecord((record) =>
      record.type === 'pos'
        ? record
        : { ...record, access: { policy: { ...record.access.policy, indicators: [] }, scopes: [] } },
    ),
  ),
];
