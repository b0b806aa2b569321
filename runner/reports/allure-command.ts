/** `node allure-command.js RESULTS OUTPUT`: loads Allure, waits for the report's name on standard input, then writes it. */
import { text } from 'node:stream/consumers';
import { AllureReport, resolveConfig } from '@allurereport/core';
import AwesomePlugin from '@allurereport/plugin-awesome';

const [results = '', output] = process.argv.slice(2);
const name = await text(process.stdin);
if (name) {
  const options = { singleFile: true, groupBy: ['parentSuite', 'suite'] };
  const config = await resolveConfig({ name, output }, { plugins: {} });
  const plugins = [{ id: 'awesome', enabled: true, options, plugin: new AwesomePlugin(options) }];
  const report = new AllureReport({ ...config, plugins });
  await report.start();
  await report.readDirectory(results);
  await report.done();
}
