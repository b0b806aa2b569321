import { clip } from '../../formats/text.js';
import { isoDateTime, parseInstant } from '../../formats/time.js';
import type { Run } from '../harness/clients/index.js';
import { fail, show } from '../harness/index.js';
import { lineOf } from '../common/mise/client-access.js';
import { criteriaOf, isNarrower } from './narrowing.js';
import { arrivals, chunked, chunkedRecord, criteria, otherPrefixes, scoped, session, tooLarge } from './scenarios.js';
import { check } from './suite.js';
import { admitted, answeredSearch, expectReported, firstSearchOf, isQuery, isSearch, type Facts } from './task.js';

const IN_GMT = /T[\d:.]+(Z|[+-]00(:?00)?)?$/;

/** One of the client's searches must have the value; it may make others besides. */
function expectParameter(
  run: Run<Facts>,
  name: string,
  wanted: string,
  holds = (value: string): boolean => value === wanted,
): void {
  const searches = run.some(admitted(run, isSearch), 'search with valid credentials');
  const values = searches.map((sent) => criteriaOf(sent).get(name.toLowerCase()));
  if (values.some((value) => value !== undefined && holds(value))) return;
  fail(
    `expected ${name} to be ${show(wanted)}, got ${values[0] === undefined ? 'none' : show(values[0])}`,
    searches[0],
  );
}

check('requests-are-well-formed', ['request.form'], session, (run) => {
  for (const sent of run.some(admitted(run, isQuery), 'search or retrieve with valid credentials')) {
    if (!['GET', 'HEAD'].includes(sent.method) || !/^(search|retrieve)\/(pos|track)$/i.test(sent.path))
      fail(`expected GET /search/pos or GET /retrieve/pos, got ${lineOf(sent)}`, sent);
    if (sent.body.length > 0) fail(`${lineOf(sent)} has a body`, sent);
    if (sent.status === 400) fail(`${lineOf(sent)} got 400: ${clip(sent.answerText.trim(), 200)}`, sent);
  }
});

check('values-are-encoded', ['query.encodes-values'], criteria, (run) => {
  for (const [name, value] of Object.entries(firstSearchOf(run).parameters)) expectParameter(run, name, String(value));
});

check('times-are-in-gmt', ['query.times-in-gmt'], criteria, (run) => {
  const { from = '', to = '' } = firstSearchOf(run).period ?? {};

  for (const [name, instant] of Object.entries({ start: Date.parse(from), end: Date.parse(to) }))
    expectParameter(run, name, isoDateTime(instant), (value) => IN_GMT.test(value) && parseInstant(value) === instant);
});

check('box-has-the-right-corners', ['query.box-corners'], criteria, (run) => {
  const { north, south, west, east } = firstSearchOf(run).box ?? {};

  for (const [name, degrees] of Object.entries({ ulat: north, ulng: west, llat: south, llng: east }))
    expectParameter(run, name, String(degrees), (value) => Number(value) === degrees);
});

check('flags-are-t-or-f', ['query.flags'], arrivals, (run) => {
  expectParameter(run, 'CDCCargoDeclared', 'T');
});

check('search-names-its-scope', ['scope.on-search'], scoped, (run) => {
  expectParameter(run, 'Scope', firstSearchOf(run).scope ?? '');
});

check('reads-any-prefixes', ['feed.reads-entries'], otherPrefixes, (run) => {
  expectReported(run, run.facts.records, answeredSearch(run));
});

check('reads-chunked-answers', ['transfer.reads-chunks'], [chunked, chunkedRecord], (run) => {
  const answered = run.journal.filter((sent) => isQuery(sent) && sent.status === 200);

  expectReported(run, run.facts.records, run.some(answered, 'search or retrieve that succeeded')[0]);
});

check('narrows-after-413', ['too-large.narrows'], tooLarge, (run) => {
  const searches = admitted(run, isSearch);
  const refused = run.some(
    searches.filter(({ status }) => status === 413),
    'search that got 413',
  );
  const [original] = refused;
  const narrower = searches.filter((sent) => isNarrower(sent, original));
  const last = searches.at(-1);

  if (last === original) fail('the client did not search again after a 413', original);
  if (narrower.length === 0) fail(`no later search keeps the criteria of ${lineOf(original)} and tightens one`, last);
  if (!narrower.some(({ status }) => status === 200))
    fail(`the client gave up when its narrower search got ${narrower.at(-1)?.status}`, narrower.at(-1));
});
