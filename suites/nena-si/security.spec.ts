import { writeFileSync } from 'node:fs';
import { readUserFile } from '../../formats/files.js';
import { STAND_INS, SUBSCRIBERS } from '../common/nena/effects.js';
import { lists, type SpatialInterface } from '../common/nena/si/client.js';
import { Downloads, oneTransaction } from '../common/nena/si/downloads.js';
import { isGap } from '../common/nena/si/model.js';
import { optionsOf } from '../common/nena/si/settings.js';
import {
  askInCleartext,
  expect,
  fail,
  NoResponse,
  notApplicable,
  quietly,
  setUp,
  statusMatches,
  untested,
  type Client,
  type Reply,
} from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import { check } from './suite.js';

const subscribingCheck = check.with(STAND_INS, SUBSCRIBERS);

function requireTls({ context }: Fixtures): void {
  if (!context.target.url.startsWith('https:'))
    fail('the target serves the interface over plain HTTP, with no certificates');
}

/** Lists, data and subscribing: a server that guards each route by itself may have forgotten one. */
async function requestsBy(fixtures: Fixtures, stranger: SpatialInterface): Promise<(() => Promise<Reply>)[]> {
  const { si, context, survey, subscribers } = fixtures;
  const requests = [lists.transactions, lists.formats].map(
    ({ path }) =>
      () =>
        stranger.get(path, { limit: 1 }),
  );
  const id = (await quietly(() => si.transactions()))?.findLast((each) => !isGap(each))?.id;
  if (id !== undefined && survey.formatName !== undefined) {
    for (const { path, query } of [oneTransaction(id), ...new Downloads(fixtures).everyKind(id)])
      requests.push(async () => (await stranger.download(path, query)).reply);
  }
  if (context.mayCause(SUBSCRIBERS))
    requests.push(async () => subscribers.send((await subscribers.draft()).request, stranger));
  return requests;
}

/** A failed handshake is as good a refusal as a status. */
async function expectRefused(fixtures: Fixtures, stranger: Client): Promise<void> {
  const { si } = fixtures;
  await setUp('ask with our own certificate', async () =>
    expect(await si.ask(lists.transactions, { limit: 1 })).toHaveStatus(200),
  );
  requireTls(fixtures);
  for (const send of await requestsBy(fixtures, si.via(stranger))) {
    try {
      const reply = await send();
      expect(reply, new URL(reply.url).pathname).toHaveStatus('4xx');
    } catch (error) {
      if (!(error instanceof NoResponse && ['handshake', 'dropped'].includes(error.kind))) throw error;
    }
  }
}

check('tls-is-enforced', ['tls.enforced'], async (fixtures) => {
  const { url } = await fixtures.si.ask(lists.transactions, { limit: 1 });
  requireTls(fixtures);

  const response = await askInCleartext(fixtures.si.http, url);

  if (response && statusMatches(response.status, '2xx'))
    fail(`plain HTTP was answered with ${response.status}`, response);
});

check('server-certificate-is-traceable', ['tls.traceable'], async (fixtures) => {
  const { si, context } = fixtures;
  const { pca, insideNgcs } = optionsOf(context);
  if (insideNgcs === false) notApplicable('the server is outside the NGCS');
  const ca = pca ?? untested("needs the PCA's certificate: set options.pca, or options.insideNgcs to false");
  requireTls(fixtures);

  // The transport fails the request if the server's chain does not lead to this authority.
  await si.via(si.http.as({ ...si.http.identity, tls: { ...si.http.identity.tls, ca } })).get('Versions');
});

subscribingCheck('client-without-a-certificate', ['tls.needs-certificate'], async (fixtures) => {
  const { http } = fixtures.si;

  await expectRefused(fixtures, http.as({ ...http.identity, tls: {} }));
});

subscribingCheck('client-with-an-untrusted-certificate', ['tls.refuses-untrusted'], async (fixtures) => {
  const { si, context } = fixtures;
  const { forgeryOf } = await import('../../fixtures/pki.js');
  const own = si.http.identity.tls?.cert;
  const pair = await forgeryOf(own === undefined ? undefined : readUserFile(own).toString());
  const tls = { cert: context.scratchFile('forged.pem'), key: context.scratchFile('forged.key') };
  writeFileSync(tls.cert, pair.cert);
  writeFileSync(tls.key, pair.key);

  await expectRefused(fixtures, si.http.as({ ...si.http.identity, tls }));
});

subscribingCheck('client-with-an-expired-certificate', ['tls.refuses-expired'], async (fixtures) => {
  await expectRefused(
    fixtures,
    fixtures.context.account('expired', 'an expired certificate from the trusted authority'),
  );
});

const RESTRICTED = 'a client that the policy gives no data';

check.with(STAND_INS)('policy-refuses-data', ['policy.403'], async ({ si, context, history, survey }) => {
  const restricted = si.via(context.account('restricted', RESTRICTED));
  const id = (await history(1)).findLast((each) => !isGap(each))?.id ?? '';
  const formatName = survey.formatName ?? untested('needs the name of the GeoPackage format: set options.formatName');
  const requests =
    si.profile === 'prose'
      ? {
          'transactions/details': { transactionIdsList: id, formatName },
          snapshot: { formatName, transferCoding: survey.codings[0] ?? 'gzip' },
        }
      : {
          'transactions/export': { transactionId: id, formatName },
          'transactions/export/from': { transactionId: id, formatName },
        };

  expect(await restricted.get(`transactions/${encodeURIComponent(id)}`)).toHaveStatus(403);
  for (const [path, query] of Object.entries(requests))
    expect((await restricted.download(path, query)).reply).toHaveStatus(403);
});

subscribingCheck(
  'policy-refuses-subscribing-and-committing',
  ['policy.403'],
  async ({ si, context, history, subscribers }) => {
    const restricted = si.via(context.account('restricted', RESTRICTED));
    const id = (await history(1)).findLast((each) => !isGap(each))?.id ?? '';
    const ours = await subscribers.add();

    expect(await restricted.commit(ours.id, id)).toHaveStatus(403);
    if (si.profile === 'prose')
      expect(await subscribers.send((await subscribers.draft()).request, restricted)).toHaveStatus(403);
  },
);
