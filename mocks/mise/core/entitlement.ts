/** What a caller may do and see. */
import type { RecordType } from '../../../formats/mise/namespaces.js';
import type { Account } from './accounts.js';
import type { Access, Call, Policy } from './model.js';
import { Refusal } from './refusal.js';
import type { Requests } from './request.js';

export class Entitlement {
  constructor(private readonly requests: Requests) {}

  /** The record type of the call, provided that the caller may use it in that way. */
  permittedType(call: Call, caller: Account, right: 'publishes' | 'searches'): RecordType {
    const type = this.requests.readType(call);
    if (caller[right].includes(type)) return type;
    const verb = right === 'publishes' ? 'publish' : 'search';
    throw new Refusal('type-not-allowed', `${caller.entityId} is not configured to ${verb} ${type} records.`);
  }

  policyFor({ policy, scopes }: Access, scope: string | undefined): Policy {
    return scopes.find(({ name }) => name === scope) ?? policy;
  }

  satisfies(caller: Account, { indicators, nations }: Policy): boolean {
    return nations.includes(caller.nation) && indicators.every((each) => caller.indicators.includes(each));
  }

  mayRead(caller: Account, access: Access, scope: string | undefined): boolean {
    return this.satisfies(caller, this.policyFor(access, scope));
  }
}
