import { forSuites } from '../host/variant.js';
import { drVariants } from './dr/variants.js';
import { ecrfVariants } from './ecrf/variants.js';
import { eventsVariants } from './events/variants.js';
import { gcsVariants } from './gcs/variants.js';
import { mcsVariants } from './mcs/variants.js';
import { mdsVariants } from './mds/variants.js';
import { siVariants } from './si/variants.js';
import { si1Variants } from './si1/variants.js';

export const variants = [
  forSuites(['nena-si'], siVariants),
  forSuites(['nena-mds'], mdsVariants),
  forSuites(['nena-gcs'], gcsVariants),
  forSuites(['nena-mcs'], mcsVariants),
  forSuites(['nena-ecrf'], ecrfVariants),
  forSuites(['nena-dr'], drVariants),
  forSuites(['nena-events'], eventsVariants),
  forSuites(['nena-si1'], si1Variants),
].flat();
