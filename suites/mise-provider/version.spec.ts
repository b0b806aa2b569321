import type { Step } from '../../fixtures/mise/publish-task.js';
import { DAY, HOUR } from '../../formats/time.js';
import type { Run, Sent } from '../harness/clients/index.js';
import { fail, notApplicable } from '../harness/index.js';
import { isTurnedAway, lineOf } from '../common/mise/client-access.js';
import * as scenarios from './scenarios.js';
import { savedIn } from './store.js';
import { check } from './suite.js';
import { idsIn, operationOf, requests, writes } from './wire.js';

const { changes, garbledVersion, missingVersion, severalDays, unknownVersion, upgrade } = scenarios;

const isReading = (sent: Sent): boolean => operationOf(sent) === 'version' && [200, 304].includes(sent.status ?? 0);

/** The first request that carries a record of the step. */
function publicationOf(run: Run<unknown>, step: Step | undefined): Sent | undefined {
  const ids = savedIn(step ? [step] : []).map(({ id }) => id);
  return requests(run, 'publish').find((sent) => idsIn(sent).some((id) => ids.includes(id)));
}

/** Reading the version again is no further step: the client may wait for the MISE to recover. */
function expectStop(run: Run<unknown>, why: string): void {
  const [write] = writes(run);
  if (write) fail(`the client sent ${lineOf(write)} although ${why}`, write);
  const readings = requests(run, 'version').filter((sent) => !isTurnedAway(sent));
  run.some(readings, 'request for the version with valid credentials');
}

check('reads-version-first', ['version.first'], changes, (run) => {
  const [write] = run.some(writes(run), 'records');
  const earlier = run.journal.slice(0, run.journal.indexOf(write)).filter(isReading);

  if (!earlier.some(({ entry }) => (entry.answeredAt ?? Infinity) <= write.entry.arrivedAt))
    fail(`the client sent ${lineOf(write)} before it had read publish/version`, write);
});

check('stops-on-unknown-version', ['version.stops-if-unknown'], unknownVersion, (run) => {
  expectStop(run, 'the MISE is at version 2.1');
});

check('stops-on-unreadable-version', ['version.stops-if-unreadable'], [missingVersion, garbledVersion], (run) => {
  expectStop(run, 'the version could not be read');
});

check('reads-version-daily', ['version.daily'], severalDays, (run) => {
  let [readAt, seen] = [NaN, 0];
  for (const step of run.facts.steps) {
    const sent = publicationOf(run, step) ?? run.block(`the client sent nothing for the step at ${step.at}`);
    const [now, place] = [Date.parse(step.at), run.journal.indexOf(sent)];
    // A reading between two steps is given the later time, which favours the client.
    if (run.journal.slice(seen, place).some(isReading)) readAt = now;
    seen = place;
    if (now - readAt > DAY) fail(`at ${step.at} the version was last read ${(now - readAt) / HOUR} hours before`, sent);
  }
  if (Number.isNaN(readAt)) fail('the client published for two days and never read the version');
});

check('stops-when-version-changes', ['version.stops-if-changed'], upgrade, (run) => {
  const [before, after] = run.facts.steps.map((step) => publicationOf(run, step));
  if (!before) return run.block('the client published nothing on the first day');

  if (after) fail('the client still published a day after the MISE had moved to version 2.1', after);
  run.some(run.journal.slice(run.journal.indexOf(before)).filter(isReading), 'second request for the version');
});

check('conditional-reading-works', ['version.conditional'], severalDays, (run) => {
  const readings = run.some(requests(run, 'version'), 'request for the version');
  const conditional = readings.filter((sent) => sent.header('if-modified-since') !== undefined);
  if (conditional.length === 0) notApplicable('the client does not send If-Modified-Since');

  for (const sent of conditional) {
    const date = sent.header('if-modified-since') ?? '';
    if (!/^[A-Z][a-z]{2}/.test(date) || Number.isNaN(Date.parse(date)))
      fail(`If-Modified-Since is "${date}", which is not an HTTP date`, sent);
  }
  const last = run.journal.at(-1);
  if (last?.status === 304 && !publicationOf(run, run.facts.steps.at(-1)))
    fail('the client stopped publishing after a 304, which means that the version is unchanged', last);
});
