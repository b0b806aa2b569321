import { withChoices, type Variant } from '../../host/variant.js';
import { serviceDialects } from './dialects/service.js';
import { wfsDialects } from './dialects/wfs.js';
import { wmsDialects } from './dialects/wms.js';
import { wfsFaults } from './faults/wfs.js';
import { wmsFaults } from './faults/wms.js';

export const mdsVariants: Variant[] = withChoices(
  [wfsFaults, wmsFaults, serviceDialects, wfsDialects, wmsDialects].flat(),
  {
    'map service root': /^mds-root-/,
    'layer names': /^mds-names-/,
    'absent layers': /^mds-absent-layers-/,
    'map limits': /^mds-limits-/,
    'map style': /^mds-style-/,
  },
);
