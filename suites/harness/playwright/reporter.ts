import { fileURLToPath } from 'node:url';
import type {
  FullConfig,
  FullResult,
  Reporter,
  Suite,
  TestCase,
  TestError,
  TestResult,
} from '@playwright/test/reporter';
import type { Outcome } from '../outcome.js';
import { OUTCOME_ATTACHMENT, REPORTER_VARIABLE, writeOutcome } from './plan.js';

/** What the reporter tells the process that started Playwright. */
export type Progress = { assigned: string[] } | { ended: string } | { crash: string };

function tell(progress: Progress): void {
  if (process.connected) process.send?.(progress);
}

/**
 * When this reporter comes first, a failing check marks itself as expected to fail, which keeps its worker alive. This
 * takes the mark off again, so that every later reporter and the exit code see an ordinary failure.
 */
export default class CheckReporter implements Reporter {
  private failed = false;

  printsToStdio(): boolean {
    return false;
  }

  onBegin({ reporter }: FullConfig, suite: Suite): void {
    const isFirst = reporter[0]?.[0] === fileURLToPath(import.meta.url);
    process.env[REPORTER_VARIABLE] = isFirst ? String(process.pid) : '';
    tell({ assigned: suite.allTests().map(({ title }) => title) });
  }

  onTestEnd(test: TestCase, result: TestResult): void {
    // When shards are merged, no worker has written the outcome down for the reporters that follow.
    const carried = result.attachments.find(({ name }) => name === OUTCOME_ATTACHMENT)?.body;
    if (carried) writeOutcome(JSON.parse(carried.toString()) as Outcome);
    if (test.expectedStatus === 'failed') {
      test.expectedStatus = 'passed';
      this.failed = true;
    } else if (result.status === 'failed' && !carried) {
      for (const error of result.errors) this.onError(error);
    }
    tell({ ended: test.title });
  }

  onError(error: TestError): void {
    tell({ crash: error.stack ?? error.message ?? String(error.value) });
  }

  onEnd({ status }: FullResult): Promise<{ status: FullResult['status'] }> {
    return Promise.resolve({ status: this.failed && status === 'passed' ? 'failed' : status });
  }
}
