/** What the faults and dialects of several reference clients share. */
import { codeOf } from '../../formats/errors.js';
import type { PartsOf } from '../host/parts.js';
import { Http, type Outgoing } from './http.js';

type HttpParts = PartsOf<[typeof Http]>;

/** A client that goes on without verifying the server, once it has met this kind of certificate error. */
export function excusing(code: RegExp): (reference: HttpParts) => Partial<HttpParts> {
  return (reference) => {
    let rejectUnauthorized = true;
    return {
      tlsOptions: () => ({ ...reference.tlsOptions(), rejectUnauthorized }),
      exchange: (outgoing) =>
        reference.exchange(outgoing).catch((error: unknown) => {
          if (!code.test(codeOf(error))) throw error;
          rejectUnauthorized = false;
          return reference.exchange(outgoing);
        }),
    };
  };
}

export function withoutHeader({ headers = {} }: Outgoing, name: string): Pick<Outgoing, 'headers'> {
  return { headers: Object.fromEntries(Object.entries(headers).filter(([key]) => key !== name)) };
}

/** Holds the credentials back until a 401 asks for them. */
export function challenged(reference: HttpParts): Pick<HttpParts, 'exchange'> {
  return {
    async exchange(outgoing) {
      const answer = await reference.exchange({ ...outgoing, ...withoutHeader(outgoing, 'Authorization') });
      return answer.status === 401 ? reference.exchange(outgoing) : answer;
    },
  };
}
