/** The two event packages of NENA i3. The suite has its own names for them, so that a mistake in either shows. */
import type { EventPackage } from './model.js';

const HOUR_SECONDS = 3600;

export const ELEMENT_STATE: EventPackage = {
  event: 'emergency-ElementState',
  mediaType: 'application/EmergencyCallData.ElementState+json',
  defaultSeconds: HOUR_SECONDS,
  mostSeconds: 24 * HOUR_SECONDS,
};

export const GAP_OVERLAP: EventPackage = {
  event: 'emergency-GapOverlap',
  mediaType: 'application/EmergencyCallData.GapOverlap+json',
  defaultSeconds: 24 * HOUR_SECONDS,
  mostSeconds: 96 * HOUR_SECONDS,
};
