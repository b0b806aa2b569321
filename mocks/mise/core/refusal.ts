const STATUSES = {
  'no-credentials': 401,
  'wrong-credentials': 401,
  'type-not-allowed': 403,
  'not-the-provider': 403,
  'unknown-type': 404,
  'no-such-record': 404,
  'no-such-file': 404,
  'too-many-results': 413,
  'bad-parameter': 400,
  'unknown-parameter': 400,
  'missing-parameter': 400,
  'impossible-box': 400,
  'unknown-scope': 400,
  malformed: 400,
  'wrong-root': 400,
  invalid: 400,
  'missing-id': 400,
  'no-records': 400,
  'too-many-records': 400,
  'wrong-count': 400,
  'no-positions': 400,
  // The profile trust-fabric.
  'no-certificate': 403,
  'certificate-not-in-fabric': 403,
  'cookie-of-another-system': 403,
  'no-login': 403,
  'bad-signature': 400,
  'signer-not-in-fabric': 403,
  'signer-is-another-system': 403,
  'other-issuer': 400,
  'has-subject': 400,
  'has-authn-statement': 400,
  'no-conditions': 400,
  'too-early': 400,
  'too-late': 400,
  'not-one-restriction': 400,
  'wrong-audience': 400,
  'attribute-not-allowed': 403,
  'not-a-consumer': 403,
  'bad-assertion': 400,
} as const;

export type Reason = keyof typeof STATUSES;

/** Why a request is not carried out. Its message is the body of the reply. */
export class Refusal extends Error {
  override name = 'Refusal';
  readonly reason: Reason;
  readonly status: number;

  constructor(reason: Reason, message: string, status: number = STATUSES[reason]) {
    super(message);
    this.reason = reason;
    this.status = status;
  }
}

export function refuseUnless(lawful: boolean, reason: Reason, message: string): void {
  if (!lawful) throw new Refusal(reason, message);
}

/** Something wrong in a document. */
export interface Defect {
  reason: Reason;
  line: number;
  message: string;
}

const DEFECTS_SHOWN = 20;

export function refuseDefects(defects: readonly Defect[]): void {
  const [first] = defects;
  if (!first) return;
  const lines = defects.slice(0, DEFECTS_SHOWN).map(({ line, message }) => `line ${line}: ${message}`);
  if (defects.length > DEFECTS_SHOWN) lines.push(`and ${defects.length - DEFECTS_SHOWN} more`);
  throw new Refusal(first.reason, ['Nothing was changed, because of these errors:', ...lines].join('\n'));
}
