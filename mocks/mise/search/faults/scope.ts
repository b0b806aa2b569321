/** Reading within a data scope. */
import type { Variant } from '../../../host/variant.js';
import { onValues } from '../../core/alterations.js';
import { fault, type Alter } from '../alterations.js';

const withoutScope = (operation: 'search' | 'retrieve'): Alter => onValues(operation, ({ Scope, ...others }) => others);

export const scopeFaults: Variant[] = [
  fault('search-ignores-scope', 'scope.search', 'A search does not read Scope.', withoutScope('search')),
  fault('retrieve-ignores-scope', 'scope.retrieve', 'A retrieve does not read Scope.', withoutScope('retrieve')),
  fault('scope-always-applies', 'scope.only-when-named', "A scope's access applies to every request.", () => ({
    policyFor: ({ policy, scopes }) => scopes[0] ?? policy,
  })),
  fault(
    'any-scope-name-will-do',
    'scope.only-when-named',
    "A scope's access applies under any scope name.",
    (reference) => ({
      policyFor: (access, scope) => reference.policyFor(access, scope && access.scopes[0]?.name),
    }),
  ),
];
