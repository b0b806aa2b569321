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
