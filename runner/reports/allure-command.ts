/** `node allure-command.js RESULTS OUTPUT HISTORY`: loads Allure, waits for the report's name on standard input, then writes it. */
import { text } from 'node:stream/consumers';
import { AllureReport, resolveConfig } from '@allurereport/core';
import AwesomePlugin from '@allurereport/plugin-awesome';

/** Each message begins with the check's status. Allure files a result under the first category that matches. */
const categories = Object.entries({
  fail: 'Failed MUST',
  warn: 'Warning',
  blocked: 'Blocked',
  error: 'Error in Plumbline',
  untested: 'Untested',
}).map(([status, name]) => ({ name, matchers: { message: new RegExp(`^${status}: `) }, groupByMessage: true }));

const [results = '', output, historyPath] = process.argv.slice(2);
const name = await text(process.stdin);
if (name) {
  const options = { singleFile: true, groupBy: ['parentSuite', 'suite'] };
  const config = await resolveConfig({ name, output, historyPath }, { plugins: {} });
  const plugins = [{ id: 'awesome', enabled: true, options, plugin: new AwesomePlugin(options) }];
  const report = new AllureReport({ ...config, categories, plugins });
  await report.start();
  await report.readDirectory(results);
  await report.done();
}
