/** The common shapes of this service's faults and dialects. */
import type { Message } from '../../../formats/nena/discrepancy.js';
import { variantsOf } from '../../host/definition.js';
import { problem } from '../../host/responses.js';
import type { Alter } from '../si/alterations.js';
import type { Notification } from '../si/reference/notifying.js';
import type { Parts } from '../parts.js';
import type { DrReason } from './reference/model.js';

export const { fault, dialect } = variantsOf<Parts>('nena-dr', 'dr-');

/** Gives another status to these refusals, at any resource or at one. */
export function answers(status: number, reasons: DrReason[], resource = ''): Alter {
  return (reference) => ({
    drRefusal: (refusal, call) =>
      reasons.includes(refusal.reason) && call.path.endsWith(resource)
        ? problem(status, refusal.message)
        : reference.drRefusal(refusal, call),
  });
}

/** Does not see those departures from the schemas. */
export function overlooks(pattern: RegExp, ...messages: Message[]): Alter {
  return (reference) => ({
    drProblems: async (message, body) =>
      (await reference.drProblems(message, body)).filter((each) => !(messages.includes(message) && pattern.test(each))),
  });
}

export function onCallback(change: (callback: Notification) => Partial<Notification>): Alter {
  return (reference) => ({
    resolutionCallback(received) {
      const callback = reference.resolutionCallback(received);
      return { ...callback, ...change(callback) };
    },
  });
}

export function onSentReport(change: (report: Record<string, unknown>, root: string) => object): Alter {
  return (reference) => ({
    composeReport(sent, root) {
      const report = reference.composeReport(sent, root);
      return { ...report, ...change(report, root) };
    },
  });
}
