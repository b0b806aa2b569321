/** The library entry. */
import './require-node.js';

export { InputError } from '../formats/errors.js';
export type { MswMock, MswOptions } from '../mocks/host/msw.js';
export type { RunningMock, ServerOptions } from '../mocks/host/server.js';
export type { CheckResult, Status } from '../suites/harness/outcome.js';
export type { Verdict } from '../suites/harness/verdict.js';
export { clientSuiteIds, mockNames, serverSuiteIds, suiteIds } from './catalogue.js';
export type { ClientChoice } from './clients/subject.js';
export type { Config, TargetSettings } from './config/file.js';
export { demo } from './demo.js';
export { configTemplate } from './init.js';
export { listChecks, listRequirements, listScenarios, listVariants } from './list.js';
export { mockHandlers, startMock } from './mock.js';
export { prove, type Proof, type ProveOptions } from './prove/index.js';
export type { Results } from './results.js';
export { clean, type Cleaning, type CleanOptions } from './safety/clean.js';
export type { Notice } from './safety/notice.js';
export { plan, run, type RunOptions, type RunReport } from './run.js';
export { validate, type FileReport, type ValidateOptions, type Validation } from './validate/index.js';
export { verify, type Verification, type VerifyOptions } from './certification/verify.js';
export { diff, type Difference } from './diff.js';
export { report, type MergeOptions } from './report.js';
