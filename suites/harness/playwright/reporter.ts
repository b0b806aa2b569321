import type { FullResult, Reporter, TestCase, TestError, TestResult } from '@playwright/test/reporter';

/** What the reporter tells the process that started Playwright. */
export type Progress = { ended: string } | { crash: string };

function tell(progress: Progress): void {
  if (process.connected) process.send?.(progress);
}

/**
 * Must come first. A failing check marks itself as expected to fail, which keeps its worker alive; this takes the mark
 * off again, so that every later reporter and the exit code see an ordinary failure.
 */
export default class CheckReporter implements Reporter {
  private failed = false;

  printsToStdio(): boolean {
    return false;
  }

  onTestEnd(test: TestCase, result: TestResult): void {
    if (test.expectedStatus === 'failed') {
      test.expectedStatus = 'passed';
      this.failed = true;
    } else if (result.status === 'failed') {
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
