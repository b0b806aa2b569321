import { withChoices } from '../../host/variant.js';
import { dialects } from './dialects/feed.js';
import { faults } from './faults/feed.js';

export const si1Variants = withChoices([...faults, ...dialects], {
  'si1 pages': /^si1-pages-/,
  'si1 actions': /^si1-actions-/,
  'si1 content': /^si1-content-/,
  'si1 GeoRSS': /^si1-georss-/,
});
