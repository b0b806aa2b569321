/** A record is for a caller only if both the system and its user meet the record's policy. */
import type { Account, Clearance } from '../../core/accounts.js';
import { Entitlement } from '../../core/entitlement.js';
import type { Policy } from '../../core/model.js';

const NOBODY: Clearance = { indicators: [], nations: [] };

export class Clearances extends Entitlement {
  override satisfies(caller: Account, policy: Policy): boolean {
    return this.clearancesOf(caller).every(
      (each) => this.holdsIndicators(each, policy) && this.isOfNation(each, policy) && this.meetsLeiRule(each, policy),
    );
  }

  clearancesOf({ indicators, nation, onBehalfOf = NOBODY }: Account): [system: Clearance, user: Clearance] {
    return [{ indicators, nations: [nation] }, onBehalfOf];
  }

  holdsIndicators({ indicators }: Clearance, policy: Policy): boolean {
    return policy.indicators.every((each) => indicators.includes(each));
  }

  isOfNation({ nations }: Clearance, policy: Policy): boolean {
    return nations.some((each) => policy.nations.includes(each));
  }

  /** LEI is for US systems and citizens, whichever other nations a record lists. */
  meetsLeiRule({ nations }: Clearance, policy: Policy): boolean {
    return !policy.indicators.includes('LEI') || nations.includes('USA');
  }
}
