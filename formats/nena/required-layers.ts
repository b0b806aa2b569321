/** The layers that NENA-STA-006 requires. The suites and `validate` judge by these, so no mock may import them. */
import { ADDRESSES, ROADS } from './layers.js';

export const SERVICE_LAYERS: readonly string[] = ['PsapPolygon', 'PolicePolygon', 'FirePolygon', 'EmsPolygon'];

export const REQUIRED_LAYERS: readonly string[] = [ROADS, ADDRESSES, ...SERVICE_LAYERS, 'ProvisioningPolygon'];
