/** Data scopes, in both specifications. */
import {
  onReplace,
  onValues,
  publishFault,
  refusesWith,
  scopedPublish,
  searchFault,
  succeedsWith,
  type Alter,
  type MiseVariant,
} from '../../core/alterations.js';
import { required } from '../../core/request.js';

const requires = (name: string): Alter =>
  onValues(scopedPublish, (values) => ({ ...values, [name]: required(values, name) }));
const withoutScope = (operation: 'search' | 'retrieve'): Alter => onValues(operation, ({ Scope, ...others }) => others);

export const scopeFaults: MiseVariant[] = [
  publishFault('scoped-publish-is-204', 'scope.201', 'A scoped publish answers 204.', succeedsWith(scopedPublish, 204)),
  publishFault('scope-needs-nation', 'scope.201', 'Nation is compulsory.', requires('Nation')),
  publishFault('scope-needs-releasable', 'scope.201', 'Releasable is compulsory.', requires('Releasable')),
  publishFault('scope-is-dropped', 'scope.applies-to-batch', 'The scope is accepted and not stored.', () => ({
    applyScope: (batch) => batch,
  })),
  publishFault(
    'scope-on-first-record',
    'scope.applies-to-batch',
    'Only the first record gets the scope.',
    (reference) => ({
      applyScope: (batch, scope) => [...reference.applyScope(batch.slice(0, 1), scope), ...batch.slice(1)],
    }),
  ),
  publishFault(
    'scope-only-on-new-records',
    'scope.updates-existing',
    'A replaced record keeps its old scopes.',
    onReplace((record, old) => ({ ...record, access: { ...record.access, scopes: old.record.access.scopes } })),
  ),
  publishFault(
    'scope-nation-ignored',
    'scope.nations',
    'Nation is not read.',
    onValues(scopedPublish, ({ Nation, ...others }) => others),
  ),
  publishFault('scope-nations-not-split', 'scope.nations', 'A list of nations is taken for one code.', (reference) => ({
    applyScope: (batch, scope) => reference.applyScope(batch, { ...scope, nations: [scope.nations.join(',')] }),
  })),
  publishFault(
    'data-attribute-assumed',
    'scope.needs-data-attribute',
    'A missing DataAttribute is taken for COI.',
    onValues(scopedPublish, (values) => ({ DataAttribute: 'COI', ...values })),
  ),
  publishFault(
    'scoped-invalid-is-500',
    'scope.400-when-invalid',
    'An invalid scoped record answers 500.',
    refusesWith(scopedPublish, ['invalid'], 500),
  ),

  searchFault('search-ignores-scope', 'scope.search', 'A search does not read Scope.', withoutScope('search')),
  searchFault('retrieve-ignores-scope', 'scope.retrieve', 'A retrieve does not read Scope.', withoutScope('retrieve')),
  searchFault('scope-always-applies', 'scope.only-when-named', "A scope's access applies to every request.", () => ({
    policyFor: ({ policy, scopes }) => scopes[0] ?? policy,
  })),
  searchFault(
    'any-scope-name-will-do',
    'scope.only-when-named',
    "A scope's access applies under any scope name.",
    (reference) => ({
      policyFor: (access, scope) => reference.policyFor(access, scope && access.scopes[0]?.name),
    }),
  ),
];
