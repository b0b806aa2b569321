const STATUSES = {
  'no-credentials': 401,
  'wrong-credentials': 401,
  'no-session': 403,
  malformed: 400,
  'unknown-operation': 400,
  'bad-parameter': 400,
  'unknown-identifier': 404,
  'unknown-subscription': 404,
  'too-many-subscriptions': 429,
  'too-many-sessions': 503,
  'too-many-polls': 503,
};

export type Reason = keyof typeof STATUSES;

/** Thrown by any part that will not carry out a call. */
export class Refusal extends Error {
  readonly reason: Reason;
  readonly status: number;

  constructor(reason: Reason, message: string, status = STATUSES[reason]) {
    super(message);
    this.reason = reason;
    this.status = status;
  }
}
