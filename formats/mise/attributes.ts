/**
 * The entity and user attributes that decide what a reader may see (MISE Attribute Specification), as the suites write
 * and read them. The mock has its own table, so that a wrong name on either side makes a check fail.
 */
import type { Attributes } from '../saml/attributes.js';

/** The one audience of an assertion. */
export const MISE_AUDIENCE = 'urn:mise:all';

/** What a system or a user holds. */
export interface Clearance {
  /** Any of LEI, PPI and COI. */
  indicators: readonly string[];
  /** A system's owner, or a user's citizenships, as three-letter codes. */
  nations: readonly string[];
}

export type Holder = 'entity' | 'user';

const INDICATOR_NAMES: Readonly<Record<string, string>> = {
  LEI: 'LawEnforcementIndicator',
  PPI: 'PrivacyProtectedIndicator',
  COI: 'COIIndicator',
};
const NATION_NAMES = { entity: 'mise:1.4:entity:OwnerAgencyCountryCode', user: 'mise:1.4:user:CitizenshipCode' };

export const USER_ID = 'gfipm:2.0:user:ElectronicIdentityId';
export const USER_NAME = 'gfipm:2.0:user:FullName';

export const indicatorName = (holder: Holder, indicator: string): string =>
  `mise:1.4:${holder}:${INDICATOR_NAMES[indicator]}`;

/** An indicator that is not held is left out. */
export function clearanceAttributes(holder: Holder, { indicators, nations }: Clearance): Attributes {
  return {
    ...(nations.length > 0 && { [NATION_NAMES[holder]]: nations }),
    ...Object.fromEntries(indicators.map((indicator) => [indicatorName(holder, indicator), ['True']])),
  };
}

/** An indicator is held only when it has a value, and every value is true. */
export function readClearance(holder: Holder, attributes: Attributes): Clearance {
  const isHeld = (indicator: string): boolean => {
    const values = attributes[indicatorName(holder, indicator)] ?? [];
    return values.length > 0 && values.every((value) => /^(true|1)$/i.test(value));
  };
  return { indicators: Object.keys(INDICATOR_NAMES).filter(isHeld), nations: attributes[NATION_NAMES[holder]] ?? [] };
}
