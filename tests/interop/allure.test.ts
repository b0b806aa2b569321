import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from '@playwright/test';
import { expect, onTestFinished, test } from 'vitest';
import { cliRun, only } from '../support/cli.js';
import { runningMock, spoilDeletes } from '../support/running-mock.js';

const MARKUP = '<img id="planted" src="data:,"><b>bold</b>';

async function openBrowser() {
  const candidates = process.env.PATH!.split(delimiter).map((folder) => join(folder, 'chromium'));
  const browser = await chromium.launch({ executablePath: candidates.find((file) => existsSync(file)) });
  onTestFinished(() => browser.close());
  return browser.newPage({ offline: true, viewport: { width: 1280, height: 1100 } });
}

test('the report opens from disk, groups the checks, and shows the evidence as text', async () => {
  const mock = await runningMock('mise');
  spoilDeletes(mock, () => MARKUP);
  const selection = only('delete-answers-204', 'version-names-the-interface', 'tls-is-enforced');
  const { out } = await cliRun(['mise-publish', 'mise-search', '--config', mock.configFile, ...selection], {
    allure: true,
  });
  const page = await openBrowser();
  const trouble = [];
  page.on('request', (request) => /^(file|data|blob):/.test(request.url()) || trouble.push(request.url()));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && trouble.push(message.text()));
  page.on('pageerror', (error) => trouble.push(error.message));
  const shown = () => page.locator('body').innerText();

  await page.goto(pathToFileURL(join(out, 'allure/index.html')).href);
  await page.getByText('mise-publish/delete-answers-204').waitFor();
  expect(await shown()).toMatch(/MISE Publish\n[^]*Record Delete\n[^]*mise-publish\/delete-answers-204/);
  expect(await shown()).toMatch(/MISE Search/);

  await page.getByText('mise-publish/delete-answers-204').click();
  await page.getByText(/DELETE .* → 409/).click();
  await page.getByText('HTTP 409').waitFor();
  const text = await shown();
  for (const part of [`expected 204, got 409 (${MARKUP})`, 'Authorization: [redacted]', 'curl -X DELETE']) {
    expect(text).toContain(part);
  }
  const inFrames = await Promise.all(page.frames().map((frame) => frame.locator('body').innerText()));
  expect(inFrames.join()).toContain('MUST, MISE Publish, "Record Delete"');
  for (const frame of page.frames()) expect(await frame.locator('#planted').count()).toBe(0);
  expect(trouble).toEqual([]);
});
