import type { Track } from '../../fixtures/mise/publish-task.js';
import { isAccepted, type Run, type Sent } from '../harness/clients/index.js';
import { fail, notApplicable, show } from '../harness/index.js';
import { lineOf } from '../common/mise/client-access.js';
import { awkwardIds, changes, type Facts } from './scenarios.js';
import { deletedIn, savedIn, storeAfter } from './store.js';
import { check } from './suite.js';
import { heldAfter, idsIn, nameOf, reports, requests, type Copy } from './wire.js';

/** What the MISE holds in the end. Changes can be judged only once the first publication has succeeded. */
function outcomeOf(run: Run<Facts>): Map<string, Copy> {
  run.some(requests(run, 'publish').filter(isAccepted), 'recordset that was accepted');
  return heldAfter(run);
}

function expectPositions({ id, positions }: Track, copy: Copy | undefined): void {
  const lost = positions.find((fix) => !copy?.positions.some((position) => reports(position, fix)));
  if (lost) fail(`in the end ${id} lacks the position ${lost.lat} ${lost.lng} at ${lost.time}`, copy?.sent);
}

function expectUpdatesToNameTheirRecord(run: Run<Facts>): void {
  outcomeOf(run);
  const { steps, entityId } = run.facts;
  const ids = savedIn(steps).map(({ id }) => id);
  const updates = requests(run, 'update');
  if (updates.length === 0) notApplicable('the client sends no position updates');

  for (const sent of updates) {
    const [entity, record] = [sent.parameter('entityid'), sent.parameter('recordid')];
    if (sent.method !== 'PUT' || !/^update\/(pos|track)$/i.test(sent.path))
      fail(`expected PUT /update/pos/, got ${lineOf(sent)}`, sent);
    if (entity !== entityId) fail(`expected the entityid ${show(entityId)}, got ${show(entity)}`, sent);
    if (!ids.includes(record ?? '')) fail(`the recordid reads as ${show(record)}, which is no record's id`, sent);
  }
}

function expectDeletesToNameOneRecord(run: Run<Facts>): void {
  const ids = savedIn(run.facts.steps).map(({ id }) => id);
  const namesOne = (sent: Sent): boolean =>
    /^publish\/(pos|track)\/[^/]+$/i.test(sent.path) && idsIn(sent).every((id) => ids.includes(id));
  const [example = ''] = deletedIn(run.facts.steps);

  for (const sent of run.some(requests(run, 'delete'), 'DELETE')) {
    if (!namesOne(sent))
      fail(`expected a path like /publish/pos/${encodeURIComponent(example)}, got ${lineOf(sent)}`, sent);
    if (sent.body.length > 0) fail(`${lineOf(sent)} has a body`, sent);
  }
}

check('sends-new-and-changed-records', ['changes.sent'], changes, (run) => {
  const held = outcomeOf(run);

  for (const record of savedIn(run.facts.steps.slice(1))) {
    const copy = held.get(record.id) ?? fail(`the MISE never got the new record ${record.id}`);
    const name = nameOf(copy.record);
    if (name !== record.vesselName)
      fail(`${record.id} is now named ${show(record.vesselName)}, but the MISE has ${show(name)}`, copy.sent);
    expectPositions(record, copy);
  }
});

check('sends-new-positions', ['changes.positions-sent'], changes, (run) => {
  const held = outcomeOf(run);
  const { steps } = run.facts;

  for (const [id, record] of storeAfter(steps))
    if (steps.some((step) => step.action === 'add-positions' && step.id === id)) expectPositions(record, held.get(id));
});

check('sends-deletions', ['changes.deletions-sent'], changes, (run) => {
  const held = outcomeOf(run);
  const store = storeAfter(run.facts.steps);

  const stale = deletedIn(run.facts.steps).find((id) => held.has(id));
  if (stale) fail(`${stale} left the store, but is still in the MISE`, held.get(stale)?.sent);
  const rash = requests(run, 'delete').find((sent) => idsIn(sent).some((id) => store.has(id) && !held.has(id)));
  if (rash) fail(`${lineOf(rash)} removed a record that is still in the store`, rash);
});

check('updates-name-their-record', ['update.names-record'], changes, expectUpdatesToNameTheirRecord);

check('update-ids-are-encoded', ['update.encodes-ids'], awkwardIds, expectUpdatesToNameTheirRecord);

check('deletes-one-by-one', ['delete.one-by-one'], changes, expectDeletesToNameOneRecord);

check('delete-id-is-encoded', ['delete.encodes-id'], awkwardIds, expectDeletesToNameOneRecord);
