/** The attributes that give a system or a user its clearance (MISE Attribute Specification). */
import type { Attributes } from '../../../../formats/saml/attributes.js';
import type { Clearance } from '../../core/accounts.js';

interface AttributeNames {
  nation: string;
  indicators: Readonly<Record<string, string>>;
}

export const SYSTEM_ATTRIBUTES = {
  nation: 'mise:1.4:entity:OwnerAgencyCountryCode',
  indicators: {
    LEI: 'mise:1.4:entity:LawEnforcementIndicator',
    PPI: 'mise:1.4:entity:PrivacyProtectedIndicator',
    COI: 'mise:1.4:entity:COIIndicator',
  },
} satisfies AttributeNames;

export const USER_ATTRIBUTES = {
  nation: 'mise:1.4:user:CitizenshipCode',
  indicators: {
    LEI: 'mise:1.4:user:LawEnforcementIndicator',
    PPI: 'mise:1.4:user:PrivacyProtectedIndicator',
    COI: 'mise:1.4:user:COIIndicator',
  },
} satisfies AttributeNames;

const isTrue = (value: string): boolean => ['true', '1'].includes(value.toLowerCase());

/** The attribute names of those indicators. */
export function namesOf(names: AttributeNames, indicators: readonly string[]): string[] {
  return indicators.flatMap((indicator) => names.indicators[indicator] ?? []);
}

/** An indicator counts only if it has a value and none of its values is false. */
export function clearanceIn(attributes: Attributes, names: AttributeNames): Clearance {
  const held = Object.entries(names.indicators).filter(
    ([, name]) => attributes[name]?.length && attributes[name].every(isTrue),
  );
  return { indicators: held.map(([indicator]) => indicator), nations: attributes[names.nation] ?? [] };
}
