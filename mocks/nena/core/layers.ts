/** The layers that the mock treats as mandatory. The suites judge by a list of their own, in formats/nena. */
import { ADDRESSES, ROADS } from '../../../formats/nena/layers.js';

/** One for each service that a call must be routable to. */
export const SERVICE_LAYERS: readonly string[] = ['PsapPolygon', 'PolicePolygon', 'FirePolygon', 'EmsPolygon'];

/** A snapshot has these even when they are empty. */
export const REQUIRED_LAYERS: readonly string[] = [ROADS, ADDRESSES, ...SERVICE_LAYERS, 'ProvisioningPolygon'];
