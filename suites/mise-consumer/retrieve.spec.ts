import type { Run, Sent } from '../harness/clients/index.js';
import { fail, show } from '../harness/index.js';
import { lineOf } from '../common/mise/client-access.js';
import { AWKWARD, awkwardIds, gone, GONE, scoped, session } from './scenarios.js';
import { check } from './suite.js';
import { admitted, answeredSearch, expectReported, firstSearchOf, isRetrieve } from './task.js';

const retrieves = (run: Run<unknown>): readonly [Sent, ...Sent[]] =>
  run.some(admitted(run, isRetrieve), 'retrieve with valid credentials');

check('follows-the-links', ['retrieve.follows-links'], session, (run) => {
  const feed = answeredSearch(run);
  const { records, entityId } = run.facts;
  const sent = run.journal.filter(isRetrieve);

  for (const { recordId } of records) {
    if (sent.some((each) => each.parameter('entityid') === entityId && each.parameter('recordid') === recordId))
      continue;
    const instead = sent[0] ? `its first retrieve was ${lineOf(sent[0])}` : 'it retrieved nothing';
    fail(`the client never asked for ${recordId} of ${entityId}: ${instead}`, sent[0] ?? feed);
  }
});

check('ids-are-encoded', ['retrieve.encodes-ids'], awkwardIds, (run) => {
  for (const sent of retrieves(run)) {
    for (const [name, id] of Object.entries({ entityid: AWKWARD.entityId, recordid: AWKWARD.recordId })) {
      const read = sent.parameter(name);
      if (read !== id)
        fail(`expected ${name}=${encodeURIComponent(id)}, got a value that reads as ${show(read)}`, sent);
    }
  }
});

check('entity-id-is-encoded-as-shown', ['retrieve.encodes-as-shown'], [awkwardIds, session], (run) => {
  for (const sent of retrieves(run)) {
    const written = /[?&]entityid=([^&]*)/i.exec(sent.url.search)?.[1] ?? run.block('a retrieve had no entityid');
    if (/[:/]/.test(written)) fail(`expected %3A and %2F for the colon and slashes in entityid=${written}`, sent);
  }
});

check('survives-a-missing-record', ['retrieve.gone'], gone, (run) => {
  const [refused] = run.some(
    retrieves(run).filter((sent) => sent.parameter('recordid') === GONE),
    `retrieve of ${GONE}`,
  );
  const others = run.facts.records.filter(({ recordId }) => recordId !== GONE);

  expectReported(run, others, refused);
});

check('retrieve-keeps-the-scope', ['scope.on-retrieve'], scoped, (run) => {
  const { scope } = firstSearchOf(run);

  for (const sent of retrieves(run))
    if (sent.parameter('Scope') !== scope) fail(`${lineOf(sent)} lacks Scope=${scope}`, sent);
});
