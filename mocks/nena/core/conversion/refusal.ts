const REFUSALS = {
  malformed: [454, 'Send one well-formed document, as a JSON string'],
  unsuitable: [454, 'Send the kind of location that the operation converts'],
  'over-limit': [454, "Keep within the service's limits"],
  failure: [454],
  'not-found': [468],
  'no-service': [469],
  referred: [307],
} as const;

export type Reason = keyof typeof REFUSALS;

/** Thrown by any part that will not convert. */
export class ConversionRefusal extends Error {
  readonly reason: Reason;
  readonly status: number;
  /** The rule that the client broke, if it is at fault. */
  readonly rule: string | undefined;
  /** For a referral: the root of the other service. It may be relative to this one's. */
  readonly referTo: string | undefined;

  constructor(reason: Reason, message: string, referTo?: string) {
    super(message);
    this.reason = reason;
    [this.status, this.rule] = REFUSALS[reason];
    this.referTo = referTo;
  }
}

export function decline(reason: Reason, message: string, referTo?: string): never {
  throw new ConversionRefusal(reason, message, referTo);
}
