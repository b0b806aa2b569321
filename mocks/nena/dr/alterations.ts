/** The common shapes of this service's faults and dialects. */
import type { Message } from '../../../formats/nena/discrepancy.js';
import { defineVariants } from '../../host/variant.js';
import type { Alteration, PartsOf } from '../../host/parts.js';
import { problem } from '../../host/responses.js';
import { Authentication } from '../core/authentication.js';
import { Outbound, type Notification } from '../core/outbound.js';
import { Retries } from './reference/courier.js';
import type { DrReason } from './reference/model.js';
import { Receiving } from './reference/receiving.js';
import { Reporting } from './reference/reporting.js';
import { Routes } from './reference/routes.js';

const CLASSES = [Authentication, Outbound, Routes, Receiving, Reporting, Retries] as const;

export type Alter = Alteration<PartsOf<typeof CLASSES>>;

export const { fault, dialect } = defineVariants('nena-dr', CLASSES, 'dr-');

/** Gives another status to these refusals, at any resource or at one. */
export function answers(status: number, reasons: DrReason[], resource = ''): Alter {
  return (reference) => ({
    refusalReply: (refusal, call) =>
      reasons.includes(refusal.reason) && call.path.endsWith(resource)
        ? problem(status, refusal.message)
        : reference.refusalReply(refusal, call),
  });
}

/** Does not see those departures from the schemas. */
export function overlooks(pattern: RegExp, ...messages: Message[]): Alter {
  return (reference) => ({
    schemaProblems: async (message, body) =>
      (await reference.schemaProblems(message, body)).filter(
        (each) => !(messages.includes(message) && pattern.test(each)),
      ),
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
