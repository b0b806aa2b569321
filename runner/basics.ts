/** What the command line needs before it knows its command. It must stay quick to load. */
export { InputError, messageOf } from '../formats/errors.js';
export { XSD_ENGINES } from '../formats/judging/finding.js';
export { plural, printable, withoutLogCommands } from '../formats/text.js';
export { withoutSecretsInUrls } from '../formats/url-secrets.js';
export { claimProcess } from '../mocks/host/process.js';
export { packageVersion } from '../schemas/index.js';
export type { CheckResult, Status } from '../suites/harness/outcome.js';
export { isProblem } from '../suites/harness/outcome.js';
export { clientSuiteIds, mockNames, serverSuiteIds, suiteIds } from './catalogue.js';
export { baselineLines, completion } from './reports/advice.js';
export { qualified, STAND_INS_HEADING, standInLines } from './reports/claim.js';
export { byCause, explanation, figures, tally } from './reports/wording.js';
