/** Faults of credentials and rights that any operation can have. */
import type { Makers, Variant } from '../../host/variant.js';
import { ACCOUNTS } from './accounts.js';
import { among, despite, refusesWith, type Alter, type Calls, type Parts } from './alterations.js';
import type { Operation } from './model.js';
import type { Reason } from './refusal.js';

type Maker = Makers<Parts>['fault'];

/** Treats a caller that should be refused as the main account. */
const admits =
  (calls: Calls, reason: Reason): Alter =>
  (reference) => ({
    authenticate: (call) =>
      among(calls, call)
        ? despite(
            reason,
            () => reference.authenticate(call),
            () => ACCOUNTS.main,
          )
        : reference.authenticate(call),
  });

const ignoresRights =
  (calls: Calls): Alter =>
  (reference, live) => ({
    permittedType: (call, caller, right) =>
      among(calls, call) ? live.readType(call) : reference.permittedType(call, caller, right),
  });

export const anonymous = (make: Maker, name: string, calls: Calls, requirement: string): Variant[] => [
  make(
    `${name}-open-to-anyone`,
    requirement,
    `For ${name}, no credentials are needed.`,
    admits(calls, 'no-credentials'),
  ),
  make(
    `${name}-anonymous-is-403`,
    requirement,
    `For ${name}, a request with no credentials gets 403.`,
    refusesWith(calls, ['no-credentials'], 403),
  ),
];

export const stranger = (make: Maker, operation: Operation, requirement: string, status: number): Variant[] => [
  make(
    `${operation}-takes-any-credentials`,
    requirement,
    `For ${operation}, any Authorization header will do.`,
    admits(operation, 'wrong-credentials'),
  ),
  make(
    `${operation}-stranger-is-${status}`,
    requirement,
    `For ${operation}, wrong credentials get ${status}.`,
    refusesWith(operation, ['wrong-credentials'], status),
  ),
];

export const restricted = (make: Maker, operation: Operation, requirement: string): Variant[] => [
  make(
    `${operation}-ignores-rights`,
    requirement,
    `Any known system may ${operation} any type.`,
    ignoresRights(operation),
  ),
  make(
    `${operation}-forbidden-is-401`,
    requirement,
    `A known system that may not ${operation} a type gets 401.`,
    refusesWith(operation, ['type-not-allowed'], 401),
  ),
];
