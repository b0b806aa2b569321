/** A record is for a caller only if both the system and its user meet the record's policy. */
import type { Clearance } from '../../../../formats/mise/attributes.js';
import type { Account } from '../../core/accounts.js';
import type { Policy } from '../../core/model.js';
import type { Parts } from '../../parts.js';

export interface ClearanceParts {
  clearancesOf(caller: Account): [system: Clearance, user: Clearance];
  holdsIndicators(clearance: Clearance, policy: Policy): boolean;
  isOfNation(clearance: Clearance, policy: Policy): boolean;
  /** LEI is for US systems and citizens, whichever other nations a record lists. */
  meetsLeiRule(clearance: Clearance, policy: Policy): boolean;
}

const NOBODY: Clearance = { indicators: [], nations: [] };

export function clearance(live: Parts): ClearanceParts & Pick<Parts, 'satisfies'> {
  return {
    satisfies: (caller, policy) =>
      live
        .clearancesOf(caller)
        .every(
          (each) =>
            live.holdsIndicators(each, policy) && live.isOfNation(each, policy) && live.meetsLeiRule(each, policy),
        ),

    clearancesOf: ({ indicators, nation, onBehalfOf = NOBODY }) => [{ indicators, nations: [nation] }, onBehalfOf],
    holdsIndicators: ({ indicators }, policy) => policy.indicators.every((each) => indicators.includes(each)),
    isOfNation: ({ nations }, policy) => nations.some((each) => policy.nations.includes(each)),
    meetsLeiRule: ({ nations }, policy) => !policy.indicators.includes('LEI') || nations.includes('USA'),
  };
}
