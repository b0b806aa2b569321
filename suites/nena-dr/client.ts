import {
  contactAsArray,
  jCard,
  messageProblems,
  timestamp,
  type Message,
  type Report,
  type ReportKey,
  type Resolution,
} from '../../formats/nena/discrepancy.js';
import { JSON_TYPE } from '../../formats/openapi.js';
import { expect, fail, NoResponse, type Client, type Context, type Reply } from '../harness/index.js';
import { TEST_REPORTS } from './effects.js';

export const NOTICE = 'PLUMBLINE TEST, NOT A REAL DISCREPANCY. No action is needed.';
export const WITHDRAWAL = 'The reporter withdraws this test.';
export const CONTACT = jCard('Plumbline conformance test', 'nobody@plumbline.example');
export const QUERIES = ['StatusUpdates', 'Resolutions'] as const;

export const NO_WITHDRAWAL = 'the interface cannot withdraw a report';

/** After any other failure, the target may have stored what it was sent. */
const isRefusal = ({ status }: Reply): boolean => (status >= 300 && status < 500) || status === 501 || status === 503;
const NOT_DELIVERED = ['unreachable', 'proxy', 'untrusted', 'handshake'];

const idOf = (body: Partial<ReportKey> | string): string =>
  (typeof body === 'string' ? undefined : body.discrepancyReportId) ?? 'with no id';

/** The operations of the service, below the prefix that the probe found. */
export class DiscrepancyService {
  constructor(
    private readonly context: Context,
    private readonly prefix: string,
    readonly http = context.http,
  ) {}

  via(http: Client): DiscrepancyService {
    return new DiscrepancyService(this.context, this.prefix, http);
  }

  /** A string is sent as it is. */
  submit(report: Partial<ReportKey> | string, agency: string): Promise<Reply> {
    return this.post(`${this.prefix}Reports`, report, `the test report ${idOf(report)} from ${agency}`);
  }

  ask(resource: (typeof QUERIES)[number], key: Partial<ReportKey>): Promise<Reply> {
    const query = { agencyName: key.reportingAgencyName, discrepancyReportId: key.discrepancyReportId };
    return this.http.get(`${this.prefix}${resource}`, query);
  }

  /** Posts to the callback that a report named, if that is on the target. It may be the resource or its parent. */
  async resolve(resolution: Partial<Resolution>, callback?: string): Promise<Reply> {
    const what = `our resolution of the report ${idOf(resolution)}`;
    const url = URL.parse(callback ?? '');
    if (!url || !this.http.isTarget(url)) return this.post(`${this.prefix}Resolutions`, resolution, what);
    const reply = await this.post(url, resolution, what);
    if (![404, 405].includes(reply.status)) return reply;
    url.pathname = url.pathname.replace(/\/?$/, '/Resolutions');
    return this.post(url, resolution, what);
  }

  /** Writes it down first, and takes it off the record again if the target surely did not keep it. */
  private async post(url: string | URL, body: object | string, what: string): Promise<Reply> {
    this.context.causes(TEST_REPORTS);
    const entry = this.context.cleanup.cannotRemove(what, NO_WITHDRAWAL);
    const text = typeof body === 'string' ? body : JSON.stringify(body);
    try {
      const reply = await this.http.send({ method: 'POST', url, headers: { 'Content-Type': JSON_TYPE }, body: text });
      if (isRefusal(reply)) entry.forget();
      return reply;
    } catch (error) {
      if (error instanceof NoResponse && NOT_DELIVERED.includes(error.kind)) entry.forget();
      throw error;
    }
  }
}

/** Our contact has the form that the report's has, which is a form that the target knows. */
export function resolutionOf(context: Context, report: ReportKey & Partial<Report>, by: string): Resolution {
  return {
    respondingAgencyName: by,
    respondingContactJcard: Array.isArray(report.reportingContactJcard) ? contactAsArray(CONTACT) : CONTACT,
    reportingAgencyName: report.reportingAgencyName,
    discrepancyReportId: report.discrepancyReportId,
    problemService: report.problemService ?? 'GIS',
    responseTime: timestamp(context.now()),
    resolution: 'NoDiscrepancy',
    responseComments: NOTICE,
  };
}

export async function expectMessage(message: Message, body: unknown, what: string, shownBy?: Reply): Promise<void> {
  const problems = await messageProblems(message, body);
  if (problems.length > 0) fail(`${what}: ${problems.join('; ')}`, shownBy);
}

/** The body of a reply, which must be that message. */
export async function messageIn<Body = Record<string, unknown>>(reply: Reply, message: Message): Promise<Body> {
  const body = reply.json();
  await expectMessage(message, body, `the ${message.toLowerCase()}`, reply);
  expect(reply).toHaveMediaType(JSON_TYPE);
  return body as Body;
}

/** 454 is the declared refusal, but a framework may turn a bad request away before the service sees it. */
export const MALFORMED = [454, 400, 422] as const;

export function expectRefusal(reply: Reply, what: string): void {
  expect(reply, what).toHaveStatus(...MALFORMED);
}
