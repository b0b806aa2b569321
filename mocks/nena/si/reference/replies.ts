import { messageOf } from '../../../../formats/errors.js';
import { withBreach } from '../../../host/breach.js';
import { problem } from '../../../host/responses.js';
import { Unauthenticated } from '../../core/authentication.js';
import type { Call } from './model.js';
import { RULES, SiRefusal } from './refusal.js';

function refusalFor(error: unknown): SiRefusal {
  if (error instanceof SiRefusal) return error;
  if (error instanceof Unauthenticated) return new SiRefusal('unauthenticated', error.message);
  return new SiRefusal('failure', `The mock failed: ${messageOf(error)}`);
}

export class Replies {
  json(body: object, _call: Call): Response {
    return new Response(JSON.stringify(body), { headers: { 'Content-Type': 'application/json' } });
  }

  refusal({ status, message }: SiRefusal): Response {
    return problem(status, message);
  }

  /** The reply to whatever a call threw, with the rule that the client broke. */
  failure(error: unknown): Response {
    const refusal = refusalFor(error);
    return withBreach(this.refusal(refusal), RULES[refusal.reason], refusal.message);
  }
}
