import { inspect } from 'node:util';
import { Command, CommanderError } from 'commander';
import { claimProcess, InputError, packageVersion } from '../runner/basics.js';
import { addClean } from './clean.js';
import { addClient } from './client.js';
import { guardConsole, printError } from './console.js';
import { addDemo } from './demo.js';
import { addInit } from './init.js';
import { addDiff } from './diff.js';
import { addList } from './list.js';
import { addMock } from './mock.js';
import { addNew } from './new.js';
import { addProve } from './prove.js';
import { addReport } from './report.js';
import { addRun } from './run.js';
import { addValidate } from './validate.js';
import { addVerify } from './verify.js';

const CANNOT_START = 2;

const program = new Command('plumbline')
  .description('Conformance suites and reference mock servers for safety specifications.')
  .version(packageVersion)
  .configureOutput({ outputError: (message) => printError(message.trimEnd()) })
  .exitOverride();
for (const add of [
  addDemo,
  addInit,
  addRun,
  addClean,
  addMock,
  addClient,
  addValidate,
  addReport,
  addDiff,
  addVerify,
  addList,
  addProve,
  addNew,
])
  add(program);

claimProcess();
guardConsole();

// A reader such as `head` may close the pipe early; a run must still finish and clean up.
process.stdout.on('error', () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof InputError) printError(error.message);
  else if (!(error instanceof CommanderError))
    printError(`Plumbline failed. This is a bug in Plumbline.\n ${inspect(error)}`);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : CANNOT_START;
}
