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

/** The rule that the client broke. A service that is full, or a warning that has gone, is not the client's fault. */
export const RULES: Record<Reason, string | undefined> = {
  'no-credentials': 'Send credentials',
  'wrong-credentials': 'Send the credentials of a known consumer',
  'no-session': "Return a live session's cookie",
  malformed: 'Send a well-formed message with an id and an operation',
  'unknown-operation': 'Name an operation of this interface',
  'bad-parameter': 'Give each parameter a valid value',
  'unknown-identifier': undefined,
  'unknown-subscription': "Name one of the session's own subscriptions",
  'too-many-subscriptions': "Keep within a session's limit on subscriptions",
  'too-many-sessions': undefined,
  'too-many-polls': undefined,
};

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
