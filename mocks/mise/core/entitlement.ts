/** What a caller may do and see. */
import type { RecordType } from '../../../formats/mise/namespaces.js';
import type { Account } from './accounts.js';
import type { Access, Call, Policy } from './model.js';
import type { Parts } from '../parts.js';
import { Refusal } from './refusal.js';

export interface EntitlementParts {
  /** The record type of the call, provided that the caller may use it in that way. */
  permittedType(call: Call, caller: Account, right: 'publishes' | 'searches'): RecordType;
  policyFor(access: Access, scope: string | undefined): Policy;
  satisfies(caller: Account, policy: Policy): boolean;
  mayRead(caller: Account, access: Access, scope: string | undefined): boolean;
}

export function entitlement(live: Parts): EntitlementParts {
  return {
    permittedType(call, caller, right) {
      const type = live.readType(call);
      if (caller[right].includes(type)) return type;
      const verb = right === 'publishes' ? 'publish' : 'search';
      throw new Refusal('type-not-allowed', `${caller.entityId} is not configured to ${verb} ${type} records.`);
    },

    policyFor: ({ policy, scopes }, scope) => scopes.find(({ name }) => name === scope) ?? policy,

    satisfies: (caller, { indicators, nations }) =>
      nations.includes(caller.nation) && indicators.every((each) => caller.indicators.includes(each)),

    mayRead: (caller, access, scope) => live.satisfies(caller, live.policyFor(access, scope)),
  };
}
