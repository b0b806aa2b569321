import type { Reporter } from 'vitest/node';

/** Ends the output with the one line that CI reads. A file that cannot load counts as a failure. */
const onTestRunEnd: Reporter['onTestRunEnd'] = (modules, errors) => {
  const count = (state) => modules.flatMap((module) => [...module.children.allTests(state)]).length;
  const failed = count('failed') + errors.length + modules.filter((module) => module.errors().length > 0).length;
  const skipped = count('skipped');
  process.once('exit', () => {
    console.log(`${count('passed')} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
  });
};

export default class CountReporter {
  onTestRunEnd = onTestRunEnd;
}
