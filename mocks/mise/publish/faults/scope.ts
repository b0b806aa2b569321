/** Publishing within a data scope. */
import type { Variant } from '../../../host/variant.js';
import { onReplace, onValues, refusesWith, scopedPublish, succeedsWith } from '../../core/alterations.js';
import { required } from '../../core/request.js';
import { fault, type Alter } from '../alterations.js';

const requires = (name: string): Alter =>
  onValues(scopedPublish, (values) => ({ ...values, [name]: required(values, name) }));

export const scopeFaults: Variant[] = [
  fault('scoped-publish-is-204', 'scope.201', 'A scoped publish answers 204.', succeedsWith(scopedPublish, 204)),
  fault('scope-needs-nation', 'scope.201', 'Nation is compulsory.', requires('Nation')),
  fault('scope-needs-releasable', 'scope.201', 'Releasable is compulsory.', requires('Releasable')),
  fault('scope-is-dropped', 'scope.applies-to-batch', 'The scope is accepted and not stored.', () => ({
    applyScope: (batch) => batch,
  })),
  fault('scope-on-first-record', 'scope.applies-to-batch', 'Only the first record gets the scope.', (reference) => ({
    applyScope: (batch, scope) => [...reference.applyScope(batch.slice(0, 1), scope), ...batch.slice(1)],
  })),
  fault(
    'scope-only-on-new-records',
    'scope.updates-existing',
    'A replaced record keeps its old scopes.',
    onReplace((record, old) => ({ ...record, access: { ...record.access, scopes: old.record.access.scopes } })),
  ),
  fault(
    'scope-nation-ignored',
    'scope.nations',
    'Nation is not read.',
    onValues(scopedPublish, ({ Nation, ...others }) => others),
  ),
  fault('scope-nations-not-split', 'scope.nations', 'A list of nations is taken for one code.', (reference) => ({
    applyScope: (batch, scope) => reference.applyScope(batch, { ...scope, nations: [scope.nations.join(',')] }),
  })),
  fault(
    'data-attribute-assumed',
    'scope.needs-data-attribute',
    'A missing DataAttribute is taken for COI.',
    onValues(scopedPublish, (values) => ({ DataAttribute: 'COI', ...values })),
  ),
  fault(
    'scoped-invalid-is-500',
    'scope.400-when-invalid',
    'An invalid scoped record answers 500.',
    refusesWith(scopedPublish, ['invalid'], 500),
  ),
];
