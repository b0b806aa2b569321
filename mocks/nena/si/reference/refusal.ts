import { KNOWN_PATH } from '../../../host/breach.js';
import { VALID_PARAMETERS } from '../../core/rules.js';

const STATUSES = {
  unauthenticated: 403,
  forbidden: 403,
  'not-found': 404,
  'missing-parameter': 454,
  'bad-parameter': 454,
  'over-limit': 454,
  failure: 454,
  'unknown-subscriber': 480,
  'unknown-transaction': 481,
  'unknown-format': 482,
  'unknown-coding': 483,
};

export type Reason = keyof typeof STATUSES;

/** The rule that the client broke. */
export const RULES: Record<Reason, string | undefined> = {
  unauthenticated: 'Present a trusted client certificate',
  forbidden: 'Ask only for what the access policy allows',
  'not-found': KNOWN_PATH,
  'missing-parameter': 'Give every required parameter',
  'bad-parameter': VALID_PARAMETERS,
  'over-limit': "Keep within the service's limits",
  failure: undefined,
  'unknown-subscriber': "Name one of the client's own live subscribers",
  'unknown-transaction': 'Ask only for transactions that exist',
  'unknown-format': 'Ask for a format that the service lists',
  'unknown-coding': 'Ask for a transfer coding that the service lists',
};

/** Thrown by any part that will not carry out a call. */
export class SiRefusal extends Error {
  readonly reason: Reason;

  constructor(reason: Reason, message: string) {
    super(message);
    this.reason = reason;
  }

  get status(): number {
    return STATUSES[this.reason];
  }
}

export function refuse(reason: Reason, message: string): never {
  throw new SiRefusal(reason, message);
}
