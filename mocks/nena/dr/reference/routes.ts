import { messageOf } from '../../../../formats/errors.js';
import { boundedJson } from '../../../../formats/limits/json.js';
import {
  isGisReport,
  messageProblems,
  type Message,
  type Report,
  type Resolution,
} from '../../../../formats/nena/discrepancy.js';
import { noSuchPath, withBreach, wrongMethod } from '../../../host/breach.js';
import { problem, status } from '../../../host/responses.js';
import { versionsResponse } from '../../core/conversion/versions.js';
import type { Parts } from '../../parts.js';
import type { ServiceCall } from '../../core/service.js';
import { decline, DrRefusal, REFUSALS, type Received } from './model.js';

export interface DrRoutingParts {
  /** The resource that a path below the root names. */
  drResource(path: string): string;
  drVersions(): Response;
  drBody(call: ServiceCall): Promise<unknown>;
  drProblems(message: Message, body: unknown): Promise<string[]>;
  drJson(body: object, status: number): Response;
  drRefusal(refusal: DrRefusal, call: ServiceCall): Response;
  serveDr(call: ServiceCall): Promise<Response>;
}

type Operate = (call: ServiceCall) => Response | Promise<Response>;

export function drRouting(live: Parts): DrRoutingParts {
  async function fitting<Body>(message: Message, body: unknown): Promise<Body> {
    const problems = await live.drProblems(message, body);
    return problems.length === 0 ? (body as Body) : decline('malformed', `${problems.join('; ')}.`);
  }

  function admit(call: ServiceCall): void {
    if (!live.mayReport(call)) decline('unauthorized-reporter', 'The access policy does not let this client report.');
  }

  function askedFor(call: ServiceCall): Received {
    admit(call);
    return live.findReport(live.reportKeyIn(call.url.searchParams), call);
  }

  const resources: Record<string, Record<string, Operate>> = {
    Versions: { GET: () => live.drVersions() },
    Reports: {
      async POST(call) {
        admit(call);
        const report = await fitting<Report>('Report', await live.drBody(call));
        if (isGisReport(report)) await fitting('GisReport', report);
        return live.drJson(live.reportReceipt(live.fileReport(report, call)), 201);
      },
    },
    StatusUpdates: { GET: (call) => live.drJson(live.reportStatus(askedFor(call)), 200) },
    Resolutions: {
      GET: (call) => live.drJson(live.reportResolution(askedFor(call)), 200),
      async POST(call) {
        live.takeResolution(await fitting<Resolution>('Resolution', await live.drBody(call)), call);
        return status(201);
      },
    },
  };

  return {
    drResource: (path) => path.replace(/^v1\//, ''),

    drVersions: versionsResponse,

    async drBody({ request }) {
      const bytes = await request.arrayBuffer();
      try {
        const body: unknown = boundedJson(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
        return JSON.parse(JSON.stringify(body)) as unknown; // As it would be stored.
      } catch (error) {
        return decline('malformed', `The body cannot be read as JSON in UTF-8: ${messageOf(error)}.`);
      }
    },

    drProblems: messageProblems,

    drJson: (body, code) => Response.json(body, { status: code }),

    drRefusal: ({ reason, message }) => problem(REFUSALS[reason][0], message),

    async serveDr(call) {
      const name = live.drResource(call.path);
      const methods = Object.hasOwn(resources, name) ? resources[name] : undefined;
      if (!methods) return noSuchPath(`Try ${call.root}/v1/Reports, StatusUpdates or Resolutions.`);
      try {
        return (await methods[call.request.method]?.(call)) ?? wrongMethod(Object.keys(methods));
      } catch (error) {
        if (!(error instanceof DrRefusal)) throw error;
        return withBreach(live.drRefusal(error, call), REFUSALS[error.reason][1], error.message);
      }
    },
  };
}
