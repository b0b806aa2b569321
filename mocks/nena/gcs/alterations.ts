import type { Civic, CivicName } from '../../../formats/pidf-lo/index.js';
import { defineVariants } from '../../host/variant.js';
import type { Alteration, PartsOf } from '../../host/parts.js';
import { Geocoder } from './reference/forward.js';
import { GeocodeOperations, GeocodeWire } from './reference/operations.js';
import { ReverseGeocoder } from './reference/reverse.js';

const CLASSES = [GeocodeWire, GeocodeOperations, Geocoder, ReverseGeocoder] as const;

export type Alter = Alteration<PartsOf<typeof CLASSES>>;

export const { fault, dialect } = defineVariants('nena-gcs', CLASSES, 'gcs-');

export const withDirectionsSwapped = (civic: Civic): Civic => ({ ...civic, PRD: civic.POD, POD: civic.PRD });

export const without = (civic: Civic, names: CivicName[]): Civic =>
  Object.fromEntries(Object.entries(civic).filter(([name]) => !names.includes(name as CivicName)));
