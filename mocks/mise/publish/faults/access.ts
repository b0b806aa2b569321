/** Credentials and rights. */
import type { Variant } from '../../../host/variant.js';
import { anonymous, restricted, stranger } from '../../core/access-faults.js';
import { accountNamed, ACCOUNTS } from '../../core/accounts.js';
import { scopedPublish } from '../../core/alterations.js';
import { Refusal, type Reason } from '../../core/refusal.js';
import { fault, together, type Alter } from '../alterations.js';

const actsBeforeRefusing =
  (operation: 'publish' | 'update' | 'delete', reason: Reason): Alter =>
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

export const accessFaults: Variant[] = [
  ...(['version', 'publish', 'update', 'delete'] as const).flatMap((each) =>
    anonymous(fault, each, each, `${each}.401-without-credentials`),
  ),
  ...anonymous(fault, 'scoped-publish', scopedPublish, 'scope.401-without-credentials'),
  ...stranger(fault, 'version', 'version.401-wrong-credentials', 403),
  ...stranger(fault, 'publish', 'publish.403-wrong-credentials', 401),
  ...stranger(fault, 'update', 'update.403-wrong-credentials', 401),
  ...stranger(fault, 'delete', 'delete.refuses-wrong-credentials', 500),
  ...restricted(fault, 'delete', 'delete.403-type-not-allowed'),
  ...restricted(fault, 'publish', 'scope.403-type-not-allowed'),
  fault('password-not-checked', 'version.401-wrong-credentials', 'A known user name is enough.', () => ({
    accountFor: accountNamed,
  })),
  ...(['publish', 'update', 'delete'] as const).map((each) =>
    fault(
      `${each}-acts-before-authenticating`,
      'auth.refusal-changes-nothing',
      `The ${each} is carried out, and only then refused for its credentials.`,
      together(actsBeforeRefusing(each, 'no-credentials'), actsBeforeRefusing(each, 'wrong-credentials')),
    ),
  ),
];
