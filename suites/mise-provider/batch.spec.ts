import { plural } from '../../formats/text.js';
import type { Run, Sent } from '../harness/clients/index.js';
import { fail, show, untested } from '../harness/index.js';
import { lineOf } from '../common/mise/client-access.js';
import { changes, firstPublication, fullBatches, outage, scoped } from './scenarios.js';
import { savedIn } from './store.js';
import { check } from './suite.js';
import { heldAfter, idsIn, requests } from './wire.js';

const BATCH_LIMIT = 250;
const ORDINARY = [firstPublication, changes];
/** Batches are cut by other code for later changes, and built again for a retry. */
const BATCHED = [...ORDINARY, fullBatches, outage];

function recordsets(run: Run<unknown>): readonly Sent[] {
  const sets = requests(run, 'publish').filter((sent) => sent.xml().localName === 'mise-recordset');
  return run.some(sets, 'mise-recordset');
}

check('publishes-every-record', ['initial.complete'], firstPublication, (run) => {
  const sent = run.some(requests(run, 'publish'), 'records');
  const [held, records] = [heldAfter(run), savedIn(run.facts.steps)];
  const [missing, ...others] = records.filter(({ id }) => !held.has(id));
  if (!missing) return;

  const attempt = sent.findLast((each) => idsIn(each).includes(missing.id));
  const fate = attempt ? `got ${attempt.status ?? 'no answer'}` : 'was never sent';
  fail(`the MISE lacks ${others.length + 1} of the ${records.length} records: ${missing.id} ${fate}`, attempt);
});

check('lost-batch-is-not-success', ['initial.complete'], outage, (run) => {
  const errors = requests(run, 'publish').filter(({ status = 0 }) => status >= 500);
  const [struck] = run.some(errors, 'batch that met the outage');
  const held = heldAfter(run);
  const lost = savedIn(run.facts.steps).filter(({ id }) => !held.has(id));
  const { how, exitCode } = run.ending;

  if (lost.length === 0 || how !== 'finished') return;
  if (exitCode === undefined) untested('needs the exit code of a client that gave up: name its command after "--"');
  if (exitCode === 0)
    fail(`the client ended as if it had succeeded, but the MISE lacks ${plural(lost.length, 'record')}`, struck);
});

check('sends-recordsets', ['batch.recordset'], ORDINARY, (run) => {
  for (const sent of run.some(requests(run, 'publish'), 'records')) {
    if (sent.method !== 'PUT' || !/^publish\/(pos|track)$/i.test(sent.path))
      fail(`expected PUT /publish/pos/, got ${lineOf(sent)}`, sent);
    const { namespace, localName } = sent.xml();
    if (!sent.xml().is('mise-recordset'))
      fail(`expected the root mise-recordset in no namespace, got {${namespace}}${localName}`, sent);
  }
});

check('batches-hold-1-to-250', ['batch.size'], BATCHED, (run) => {
  for (const sent of recordsets(run)) {
    const { length } = sent.xml().elements;
    if (length < 1 || length > BATCH_LIMIT) fail(`a recordset has ${length} records`, sent);
  }
});

check('page-elements-is-true', ['batch.page-elements'], BATCHED, (run) => {
  for (const sent of recordsets(run)) {
    const [declared, { length }] = [sent.xml().attribute('pageElements'), sent.xml().elements];
    if (!/^\s*\+?\d+\s*$/.test(declared ?? '') || Number(declared) !== length)
      fail(`pageElements is ${declared ?? 'missing'} in a recordset of ${plural(length, 'record')}`, sent);
  }
});

check('bodies-are-labelled-xml', ['batch.media-type'], changes, (run) => {
  for (const sent of run.some(requests(run, 'publish', 'update'), 'records')) {
    const type = sent.header('content-type');
    if (!/^\w+\/([\w.-]+\+)?xml\s*(;|$)/i.test(type ?? ''))
      fail(`expected the Content-Type application/xml, got ${type ?? 'none'}`, sent);
  }
});

check('scope-is-spelled-out', ['scope.parameters'], scoped, (run) => {
  for (const step of run.facts.steps) {
    if (step.action !== 'save' || !step.scope) continue;
    const { name, indicator, releasable, nations } = step.scope;
    const wanted = { Scope: name, DataAttribute: indicator };
    const optional = { Releasable: releasable ? 'T' : 'F', Nation: nations.toSorted().join(',') };
    for (const { id } of step.records) {
      // A record may be published first and given its scope afterwards.
      const attempts = requests(run, 'publish').filter((each) => idsIn(each).includes(id));
      const [sent] = run.some(attempts.reverse(), `record ${id}`);
      for (const [key, value] of Object.entries({ ...wanted, ...optional })) {
        const given = sent.parameter(key)?.split(',').sort().join(',');
        if (given !== value && (given !== undefined || key in wanted))
          fail(`expected ${key}=${value}, got ${given === undefined ? 'none' : show(given)}`, sent);
      }
    }
  }
});

const hasScope = (sent: Sent): boolean => sent.parameter('Scope') !== undefined;

check('scoped-body-is-utf8-xml', ['scope.media-type'], scoped, (run) => {
  for (const sent of run.some(requests(run, 'publish').filter(hasScope), 'recordset with a scope')) {
    const type = sent.header('content-type') ?? 'none';
    // With no charset, XML is UTF-8 unless it says otherwise.
    if (!/^application\/xml\s*(;|$)/i.test(type) || /charset=(?!"?utf-8)/i.test(type))
      fail(`expected the Content-Type application/xml; charset=UTF-8, got ${type}`, sent);
  }
});

check('scope-holds-only-its-records', ['scope.whole-recordset'], scoped, (run) => {
  const unscoped = savedIn(run.facts.steps.filter((step) => !('scope' in step))).map(({ id }) => id);

  for (const sent of run.some(requests(run, 'publish').filter(hasScope), 'recordset with a scope')) {
    const stray = idsIn(sent).find((id) => unscoped.includes(id));
    if (stray) fail(`${stray} has no scope, but was shared within ${sent.parameter('Scope')}`, sent);
  }
});
