/** Credentials, rights and sessions, in both specifications. */
import { DAY } from '../../../../formats/time.js';
import { accountNamed, ACCOUNTS } from '../../core/accounts.js';
import {
  among,
  despite,
  publishFault,
  refusesWith,
  scopedPublish,
  searchFault,
  together,
  type Alter,
  type Calls,
  type MiseVariant,
} from '../../core/alterations.js';
import type { Operation } from '../../core/model.js';
import { Refusal, type Reason } from '../../core/refusal.js';

type Maker = typeof publishFault;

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

const actsBeforeRefusing =
  (operation: Operation, reason: Reason): Alter =>
  (reference, live) => ({
    refuse(refusal, call) {
      try {
        if (call.operation === operation && refusal.reason === reason) live[operation](call, ACCOUNTS.main);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
      return reference.refuse(refusal, call);
    },
  });

const onCookie =
  (edit: (cookie: string) => string | undefined): Alter =>
  (reference) => ({
    cookieFor(call, account) {
      const cookie = reference.cookieFor(call, account);
      return cookie && edit(cookie);
    },
  });

const anonymous = (make: Maker, name: string, calls: Calls, requirement: string): MiseVariant[] => [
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

const stranger = (make: Maker, operation: Operation, requirement: string, status: number): MiseVariant[] => [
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

const restricted = (make: Maker, operation: Operation, requirement: string): MiseVariant[] => [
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

export const accessFaults: MiseVariant[] = [
  ...(['version', 'publish', 'update', 'delete'] as const).flatMap((each) =>
    anonymous(publishFault, each, each, `${each}.401-without-credentials`),
  ),
  ...anonymous(publishFault, 'scoped-publish', scopedPublish, 'scope.401-without-credentials'),
  ...(['search', 'retrieve'] as const).flatMap((each) => [
    ...anonymous(searchFault, each, each, `${each}.401-without-credentials`),
    ...stranger(searchFault, each, `${each}.refuses-wrong-credentials`, 500),
    ...restricted(searchFault, each, `${each}.403-type-not-allowed`),
  ]),
  ...stranger(publishFault, 'version', 'version.401-wrong-credentials', 403),
  ...stranger(publishFault, 'publish', 'publish.403-wrong-credentials', 401),
  ...stranger(publishFault, 'update', 'update.403-wrong-credentials', 401),
  ...stranger(publishFault, 'delete', 'delete.refuses-wrong-credentials', 500),
  ...restricted(publishFault, 'delete', 'delete.403-type-not-allowed'),
  ...restricted(publishFault, 'publish', 'scope.403-type-not-allowed'),
  publishFault('password-not-checked', 'version.401-wrong-credentials', 'A known user name is enough.', () => ({
    accountFor: accountNamed,
  })),
  ...(['publish', 'update', 'delete'] as const).map((each) =>
    publishFault(
      `${each}-acts-before-authenticating`,
      'auth.refusal-changes-nothing',
      `The ${each} is carried out, and only then refused for its credentials.`,
      together(actsBeforeRefusing(each, 'no-credentials'), actsBeforeRefusing(each, 'wrong-credentials')),
    ),
  ),

  searchFault('serves-without-tls', 'tls.enforced', 'Plain HTTP is served too.', (_, live) => ({
    serveCleartext: (request, connection) => live.serve(request, connection),
  })),
  searchFault(
    'no-session-cookie',
    'session.cookie-issued',
    'No cookie is given.',
    onCookie(() => undefined),
  ),
  searchFault(
    'own-cookie-refused',
    'session.cookie-accepted',
    'The session is lost at once, so its cookie is refused.',
    (reference, live) => ({
      authenticate(call) {
        if (live.sessionOf(call)) throw new Refusal('wrong-credentials', 'Unknown session.', 403);
        return reference.authenticate(call);
      },
    }),
  ),
  searchFault(
    'cookie-not-secure',
    'session.cookie-secure',
    'The cookie lacks the Secure attribute.',
    onCookie((cookie) => cookie.replace('; Secure', '')),
  ),
  searchFault('session-never-lapses', 'session.limited-duration', 'A cookie works for ever.', () => ({
    hasLapsed: () => false,
  })),
  searchFault(
    'session-limit-in-wrong-unit',
    'session.limited-duration',
    'A session lasts 1,200 days instead of 1,200 seconds.',
    (_, live) => ({
      hasLapsed: ({ issued }) => live.now() - issued > 1200 * DAY,
    }),
  ),
];
