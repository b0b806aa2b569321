import { GIS_REPORT, timestamp, type Report, type ReportKey } from '../../formats/nena/discrepancy.js';
import { ADDRESSES } from '../../formats/nena/layers.js';
import { Blocked, expect, setUp, statusMatches, type Context, type Reply } from '../harness/index.js';
import {
  CONTACT,
  MALFORMED,
  NOTICE,
  resolutionOf,
  WITHDRAWAL,
  type DiscrepancyService,
  type QUERIES,
} from './client.js';
import { TEST_REPORTS } from './effects.js';
import { optionsOf } from './settings.js';
import { describeSpelling, spelled, SPELLINGS, type Spelling } from './spelling.js';

/** Files reports that are plainly tests, since none can be withdrawn. */
export class Reporter {
  private callback: string | undefined;
  /** The one in which the target has taken a report. */
  private spelling: Spelling | undefined;

  constructor(
    private readonly context: Context,
    private readonly service: DiscrepancyService,
    readonly agency: string,
  ) {}

  newKey(): ReportKey {
    return { reportingAgencyName: this.agency, discrepancyReportId: this.context.unique() };
  }

  async draft(changes: Partial<Report> = {}): Promise<Report> {
    const { context } = this;
    const { problemService, resolutionUri } = optionsOf(context);
    context.causes(TEST_REPORTS);
    this.callback ??= changes.resolutionUri ?? resolutionUri ?? (await context.endpoint({ answer: () => 201 })).url;
    const key = this.newKey();
    return {
      ...key,
      reportType: GIS_REPORT,
      discrepancyReportSubmitTimeStamp: timestamp(context.now()),
      reportingContactJcard: CONTACT,
      resolutionUri: this.callback,
      problemService,
      problemSeverity: 'Minor',
      problemComments: NOTICE,
      problem: 'OtherGis',
      layerIds: ADDRESSES,
      // No two are alike, for a server that merges similar reports.
      detail: `${NOTICE} (${key.discrepancyReportId})`,
      ...changes,
    };
  }

  /** The report as it is sent. */
  written(report: Partial<Report>): object {
    return spelled(report, this.spelling ?? []);
  }

  /**
   * Until the target has taken a report, one that it finds malformed or not its own is tried in the other spellings.
   * So finding the spelling files no report of its own. If none is taken, the first answer counts.
   */
  async submit(report: Partial<Report> | string, service = this.service): Promise<Reply> {
    if (typeof report === 'string') return service.submit(report, this.agency);
    if (this.spelling) return service.submit(this.written(report), this.agency);
    const refusals: Reply[] = [];
    for (const spelling of SPELLINGS) {
      const reply = await service.submit(spelled(report, spelling), this.agency);
      if (statusMatches(reply.status, '2xx')) {
        this.spelling = spelling;
        if (spelling.length > 0) this.context.notes.push(`The target wants ${describeSpelling(spelling)}.`);
        return reply;
      }
      refusals.push(reply);
      if (!statusMatches(reply.status, ...MALFORMED, 470)) break;
    }
    return refusals[0] as Reply;
  }

  /** Some servers let a client resolve a report that they hold. Tells whether this one took our resolution. */
  async resolves(report: Report): Promise<boolean> {
    const resolution = resolutionOf(this.context, report, this.agency);
    const reply = await this.service.resolve({ ...resolution, responseComments: `${NOTICE} ${WITHDRAWAL}` });
    return statusMatches(reply.status, '2xx');
  }

  /** A status says nothing about our report if an unknown one gets it too. */
  async confirmLookUp(resource: (typeof QUERIES)[number], status: number): Promise<void> {
    const reply = await this.service.ask(resource, this.newKey());
    if (reply.status === status)
      throw new Blocked(`the ${status} shows nothing, because ${resource} gives it for an unknown report too`, reply);
  }

  /** Returns the report as it was sent. */
  async filed(changes?: Partial<Report>): Promise<Report> {
    const report = await this.draft(changes);
    await setUp('file a report', async () => expect(await this.submit(report)).toHaveStatus('2xx'));
    return { ...report, ...this.written(report) };
  }
}
