import { isAccepted, type Run, type Sent } from '../harness/clients/index.js';
import { fail } from '../harness/index.js';
import { isTurnedAway, lineOf } from '../common/mise/client-access.js';
import { droppedConnections, outage, serverErrors } from './scenarios.js';
import { deletedIn, storeAfter } from './store.js';
import { check } from './suite.js';
import { describePosition, heldAfter, idsIn, nameOf, operationOf, positionsIn, writes } from './wire.js';

const hasFailed = ({ status = 500 }: Sent): boolean => status >= 500;

/** A retry need not be the same request: batches may be cut afresh, and a whole record may stand for an update. */
function makesGood(later: Sent, failed: Sent, id: string): boolean {
  const [operation, needed] = [operationOf(later), operationOf(failed)];
  if (!idsIn(later).includes(id)) return false;
  if (needed !== 'update') return operation === needed;
  const [first] = positionsIn(failed).map(describePosition);
  return operation === 'publish' || positionsIn(later).some((position) => describePosition(position) === first);
}

function expectRetries(run: Run<unknown>): void {
  const all = writes(run);
  const failures = run.some(all.filter(hasFailed), 'request that met the trouble');
  for (const failed of failures.toReversed()) {
    const answered = all.slice(all.indexOf(failed) + 1).filter((sent) => !hasFailed(sent) && !isTurnedAway(sent));
    const lost = idsIn(failed).find((id) => !answered.some((later) => makesGood(later, failed, id)));
    if (lost === undefined) continue;
    const what = `${lineOf(failed)} ${failed.status ? `got ${failed.status}` : 'lost its connection'}`;
    // The text sets no interval, so a client that is still running may be about to try again.
    if (run.ending.how === 'stopped') run.block(`${what}, and was not repeated in time`);
    fail(`${what}, and the client did not repeat it for ${lost}`, failed);
  }
}

check('outlasts-an-outage', ['initial.retries'], outage, expectRetries);

check('retries-after-5xx', ['changes.retries-5xx'], serverErrors, expectRetries);

check('retries-after-dropped-connection', ['changes.retries-connection'], droppedConnections, expectRetries);

check('late-retry-undoes-nothing', ['changes.retries-in-order'], droppedConnections, (run) => {
  const { steps } = run.facts;
  const [accepted, store] = [run.some(writes(run).filter(isAccepted), 'write that was accepted'), storeAfter(steps)];
  const isRight = (id: string, journal: readonly Sent[]): boolean => {
    const copy = heldAfter({ journal }).get(id);
    return (copy && nameOf(copy.record)) === store.get(id)?.vesselName;
  };

  for (const id of [...store.keys(), ...deletedIn(steps)]) {
    const about = accepted.filter((sent) => idsIn(sent).includes(id));
    const wasRight = about.some((_, index) => isRight(id, about.slice(0, index + 1)));
    if (wasRight && !isRight(id, about)) fail(`an earlier state of ${id} was sent after its last change`, about.at(-1));
  }
});
