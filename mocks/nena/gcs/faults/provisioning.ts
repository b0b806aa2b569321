import { ADDRESSES } from '../../../../formats/nena/layers.js';
import type { Location } from '../../../../formats/pidf-lo/index.js';
import type { Alteration } from '../../../host/definition.js';
import { decline } from '../../core/conversion/index.js';
import type { Parts } from '../../parts.js';
import { fault } from './making.js';

const DAY_MS = 86_400_000;

/** `recall` picks between what was last answered for an address and what the data now says. */
const remembering =
  (recall: (old?: Location, fresh?: Location) => Location | undefined): Alteration<Parts> =>
  (reference) => {
    const answers = new Map<string, Location | undefined>();
    return {
      gcsGeocode(civic) {
        const key = JSON.stringify(civic);
        return answers.set(key, recall(answers.get(key), reference.gcsGeocode(civic))).get(key);
      },
    };
  };

export const provisioningFaults = [
  fault(
    'rebuilt-nightly',
    'provisioning.replicated',
    'A feature is not used until the day after its update.',
    (reference) => ({
      gcsShapeAt: (position, source) =>
        source.layer === ADDRESSES && Date.parse(String(source.properties.DateUpdate)) > Date.now() - DAY_MS
          ? decline('not-found', 'No address found.')
          : reference.gcsShapeAt(position, source),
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
