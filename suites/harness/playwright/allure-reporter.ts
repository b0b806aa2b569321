import type { TestCase, TestResult } from '@playwright/test/reporter';
import { AllureReporter } from 'allure-playwright';

/** A result gets its evidence from the check's outcome (allure.ts), so Playwright's steps and attachments would repeat it. */
export default class LeanAllureReporter extends AllureReporter {
  override onStepBegin(): void {}

  override onStepEnd(): void {}

  override onTestEnd(test: TestCase, result: TestResult): Promise<void> {
    // Not a copy: when shards are merged, a result has its times in getters.
    return super.onTestEnd(
      test,
      Object.create(result, { steps: { value: [] }, attachments: { value: [] } }) as TestResult,
    );
  }
}
