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
import type { ServiceCall } from '../../core/service.js';
import { decline, DrRefusal, REFUSALS, type Received } from './model.js';
import type { Receiving } from './receiving.js';
import type { Reporting } from './reporting.js';

type Operate = (call: ServiceCall) => Response | Promise<Response>;

export class Routes {
  private readonly resources: Record<string, Record<string, Operate>> = {
    Versions: { GET: () => this.versions() },
    Reports: { POST: (call) => this.#postReport(call) },
    StatusUpdates: { GET: (call) => this.jsonReply(this.receiving.reportStatus(this.#reportAskedFor(call)), 200) },
    Resolutions: {
      GET: (call) => this.jsonReply(this.receiving.reportResolution(this.#reportAskedFor(call)), 200),
      POST: (call) => this.#postResolution(call),
    },
  };

  constructor(
    private readonly receiving: Receiving,
    private readonly reporting: Reporting,
  ) {}

  /** The resource that a path below the root names. */
  resourceAt(path: string): string {
    return path.replace(/^v1\//, '');
  }

  versions(): Response {
    return versionsResponse();
  }

  async readBody({ request }: ServiceCall): Promise<unknown> {
    const bytes = await request.arrayBuffer();
    try {
      const body: unknown = boundedJson(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
      return JSON.parse(JSON.stringify(body)) as unknown; // As it would be stored.
    } catch (error) {
      return decline('malformed', `The body cannot be read as JSON in UTF-8: ${messageOf(error)}.`);
    }
  }

  schemaProblems(message: Message, body: unknown): Promise<string[]> {
    return messageProblems(message, body);
  }

  jsonReply(body: object, code: number): Response {
    return Response.json(body, { status: code });
  }

  refusalReply({ reason, message }: DrRefusal, _call: ServiceCall): Response {
    return problem(REFUSALS[reason][0], message);
  }

  async serve(call: ServiceCall): Promise<Response> {
    const name = this.resourceAt(call.path);
    const methods = Object.hasOwn(this.resources, name) ? this.resources[name] : undefined;
    if (!methods) return noSuchPath(`Try ${call.root}/v1/Reports, StatusUpdates or Resolutions.`);
    try {
      return (await methods[call.request.method]?.(call)) ?? wrongMethod(Object.keys(methods));
    } catch (error) {
      if (!(error instanceof DrRefusal)) throw error;
      return withBreach(this.refusalReply(error, call), REFUSALS[error.reason][1], error.message);
    }
  }

  async #postReport(call: ServiceCall): Promise<Response> {
    this.#admit(call);
    const report = await this.#validated<Report>('Report', await this.readBody(call));
    if (isGisReport(report)) await this.#validated('GisReport', report);
    return this.jsonReply(this.receiving.reportReceipt(this.receiving.fileReport(report, call)), 201);
  }

  async #postResolution(call: ServiceCall): Promise<Response> {
    this.reporting.takeResolution(await this.#validated<Resolution>('Resolution', await this.readBody(call)), call);
    return status(201);
  }

  async #validated<Body>(message: Message, body: unknown): Promise<Body> {
    const problems = await this.schemaProblems(message, body);
    return problems.length === 0 ? (body as Body) : decline('malformed', `${problems.join('; ')}.`);
  }

  #admit(call: ServiceCall): void {
    if (!this.receiving.mayReport(call))
      decline('unauthorized-reporter', 'The access policy does not let this client report.');
  }

  #reportAskedFor(call: ServiceCall): Received {
    this.#admit(call);
    return this.receiving.findReport(this.receiving.reportKeyIn(call.url.searchParams), call);
  }
}
