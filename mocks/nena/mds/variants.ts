import { withChoices, type Variant } from '../../host/definition.js';
import type { Parts } from '../parts.js';
import { mdsDialects } from './dialects.js';
import { wfsFaults } from './faults/wfs.js';
import { wmsFaults } from './faults/wms.js';

export const mdsVariants: Variant<Parts>[] = withChoices([...wfsFaults, ...wmsFaults, ...mdsDialects], {
  'map service root': /^mds-root-/,
  'layer names': /^mds-names-/,
  'absent layers': /^mds-absent-layers-/,
  'map limits': /^mds-limits-/,
  'map style': /^mds-style-/,
});
