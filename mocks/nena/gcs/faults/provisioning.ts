import { ADDRESSES } from '../../../../formats/nena/layers.js';
import type { Location } from '../../../../formats/pidf-lo/index.js';
import { decline } from '../../core/conversion/index.js';
import { fault, type Alter } from '../alterations.js';

const DAY_MS = 86_400_000;

/** `recall` picks between what was last answered for an address and what the data now says. */
const remembering =
  (recall: (old?: Location, fresh?: Location) => Location | undefined): Alter =>
  (reference) => {
    const answers = new Map<string, Location | undefined>();
    return {
      geocode(civic) {
        const key = JSON.stringify(civic);
        return answers.set(key, recall(answers.get(key), reference.geocode(civic))).get(key);
      },
    };
  };

export const provisioningFaults = [
  fault(
    'rebuilt-nightly',
    'provisioning.replicated',
    'A feature is not used until the day after its update.',
    (reference) => ({
      shapeAt: ({ position, source }) =>
        source.layer === ADDRESSES && Date.parse(String(source.properties.DateUpdate)) > Date.now() - DAY_MS
          ? decline('not-found', 'No address found.')
          : reference.shapeAt({ position, source }),
    }),
  ),
  fault(
    'updates-missed',
    'provisioning.replicated',
    'An address that moves keeps its old place.',
    remembering((old, fresh) => fresh && (old ?? fresh)),
  ),
  fault(
    'deletions-missed',
    'provisioning.replicated',
    'A deleted address is still found.',
    remembering((old, fresh) => fresh ?? old),
  ),
];
