import { once } from 'node:events';
import { openSubscription } from '../../suites/harness/index.js';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  header,
  isRequest,
  responseTo,
  SipFramer,
  withHeaders,
  writeMessage,
  type SipRequest,
} from '../../formats/sip/index.js';
import { resolveTarget } from '../../runner/config/target.js';
import { harJson } from '../../runner/reports/har.js';
import { execute } from '../../suites/harness/execute.js';
import { Session } from '../../suites/harness/session.js';
import { transcript } from '../../suites/harness/transport/exchange.js';
import { Pacer } from '../../suites/harness/transport/pacer.js';
import { suite as events } from '../../suites/nena-events/suite.js';
import { toySuite } from '../support/harness.js';
import { privatePki } from '../support/servers.js';

type Script = (request: SipRequest, socket: Socket) => unknown;

async function notifier(script: Script, tls?: object) {
  const seen: SipRequest[] = [];
  const accept = (socket: Socket) => {
    const framer = new SipFramer(65536);
    socket.on('error', () => undefined);
    socket.on('data', (chunk) => {
      for (const frame of framer.push(chunk)) {
        if (frame === 'ping' || !isRequest(frame.message)) continue;
        seen.push(frame.message);
        script(frame.message, socket);
      }
    });
  };
  const server = tls ? createTlsServer(tls, accept) : createServer(accept);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { url: `${tls ? 'sips' : 'sip'}:127.0.0.1:${(server.address() as AddressInfo).port}`, seen };
}

const accepting: Script = (request, socket) =>
  socket.write(writeMessage(responseTo(request, 200, { Contact: '<sip:elsewhere.invalid>' })));

const subscribeOnce = async (context) => void (await (await openSubscription(context, { Event: 'toy' })).subscribe());

async function subscribing(settings: object, body = subscribeOnce) {
  const { suite, check } = toySuite();
  check('test', ['must'], body);
  const session = new Session({ runId: 'abc123', target: resolveTarget(events, settings), readOnly: true });
  return execute((await suite.checks())[0]!, session);
}

describe('a SIP target', () => {
  test.each([
    ['https://ecrf.example/', /needs a sip: or sips: URI/],
    ['sip:ecrf.example;transport=udp', /TCP and TLS, not UDP/],
    ['sip:me:secret@ecrf.example', /no password/],
    ['sip:ecrf.example:99999', /is not one/],
  ])('%s is refused', (url, message) => {
    expect(() => resolveTarget(events, { url })).toThrow(message);
  });

  test('is refused by a suite that speaks HTTP', () => {
    expect(() => resolveTarget(toySuite().suite, { url: 'sips:ecrf.example' })).toThrow(/the target is a SIP URI/);
  });
});

test.each<[string, Script, RegExp]>([
  ['garbage', (_, socket) => socket.write('HTTP/1.1 400 Bad Request\r\n\r\n'), /not valid SIP/],
  ['a dropped connection', (_, socket) => socket.end('SIP/2.0 200 OK\r\n'), /closed before/],
  ['a flood', (_, socket) => socket.write('x'.repeat(5000)), /maxResponseBytes/],
  ['only a 100', (request, socket) => socket.write(writeMessage(responseTo(request, 100))), /no final response/],
])('%s is a failure of the target', async (name, script, message) => {
  const { url } = await notifier(script);
  const timeouts = name === 'only a 100' ? { requestMs: 100 } : {};

  const { result } = await subscribing({ url, maxResponseBytes: 4096, timeouts });

  expect(result).toMatchObject({ status: 'fail', message: expect.stringMatching(message) });
  expect(result.curl).toMatch(/^printf .*'SUBSCRIBE sip:.* \| nc 127\.0\.0\.1 \d+$/);
});

test.each([
  [401, { 'WWW-Authenticate': 'Digest realm="a", nonce="b"' }, /challenge \(401\).*--cert/],
  [407, { 'Proxy-Authenticate': 'Digest realm="a", nonce="b"' }, /challenge \(407\).*--cert/],
  [302, { Contact: '<sip:other.invalid>' }, /sip:other\.invalid.*--target/],
])('a %d that we do not follow leaves the check untested', async (status, fields, message) => {
  const { url } = await notifier((request, socket) => socket.write(writeMessage(responseTo(request, status, fields))));

  const { result } = await subscribing({ url });

  expect(result).toMatchObject({ status: 'untested', message: expect.stringMatching(message) });
});

describe('a 503', () => {
  test.each([{}, { 'Retry-After': '0 (busy);duration=5' }])('with %o is followed by a new request', async (fields) => {
    const { url, seen } = await notifier((request, socket) =>
      socket.write(writeMessage(seen.length < 3 ? responseTo(request, 503, fields) : responseTo(request, 200))),
    );

    const { result } = await subscribing({ url });

    expect(result.status).toBe('pass');
    expect(seen.slice(0, 3).map((each) => header(each, 'CSeq'))).toEqual(['1 SUBSCRIBE', '2 SUBSCRIBE', '3 SUBSCRIBE']);
    expect(new Set(seen.map((each) => header(each, 'Via'))).size).toBe(seen.length);
  });

  test('that does not clear blocks the check', async () => {
    const { url } = await notifier((request, socket) => socket.write(writeMessage(responseTo(request, 503))));

    const { result } = await subscribing({ url, timeouts: { rateLimitMs: 20 } });

    expect(result).toMatchObject({ status: 'blocked', message: expect.stringMatching(/answers 503.*--rate/) });
  });
});

test('with a rate, each SUBSCRIBE waits for its turn', async () => {
  const { url, seen } = await notifier(accepting);
  const claim = vi.spyOn(Pacer.prototype, 'claim');
  onTestFinished(() => claim.mockRestore());

  await subscribing({ url, rate: 50 });

  expect([seen.length, claim.mock.calls.length]).toEqual([2, 2]);
});

test('the first NOTIFY sets the route, and its retransmission is no second notification', async () => {
  const { url, seen } = await notifier((request, socket) => {
    const response = responseTo(request, 200, { 'Record-Route': '<sip:of-the-200.invalid;lr>' });
    const notify = withHeaders(
      { ...request, method: 'NOTIFY' },
      { From: header(response, 'To'), CSeq: '1 NOTIFY', 'Record-Route': '<sip:of-the-notify.invalid;lr>' },
    );
    socket.write([response, notify, notify].map(writeMessage).join(''));
  });
  let heard = 0;

  await subscribing({ url }, async (context) => {
    const subscription = await openSubscription(context, { Event: 'toy' });
    await subscription.subscribe();
    await vi.waitUntil(() => context.recorder.exchanges.length === 3, 20_000);
    heard = subscription.notifications.length;
  });

  expect(heard).toBe(1);
  expect(header(seen[1]!, 'Route')).toBe('<sip:of-the-notify.invalid;lr>');
});

test('a subscription is ended at the target, whatever its Contact says', async () => {
  const { url, seen } = await notifier(accepting);

  const { leftovers } = await subscribing({ url });

  expect(seen.map((each) => [each.uri, header(each, 'Expires')])).toEqual([
    [url, undefined],
    ['sip:elsewhere.invalid', '0'],
  ]);
  expect(leftovers).toEqual([]);
});

test('a NOTIFY is recorded, and credentials are not', async () => {
  const { url, seen } = await notifier((request, socket) => {
    const headers = request.headers.filter(([name]) => /^(Via|From|To|Call-ID|CSeq)$/.test(name));
    socket.write(writeMessage({ method: 'NOTIFY', uri: 'sip:you.invalid', headers, body: 'echo top-secret' }));
    accepting(request, socket);
  });

  const outcome = await subscribing({ url, headers: { Authorization: 'Bearer top-secret' } });

  expect(header(seen[0]!, 'Authorization')).toBe('Bearer top-secret');
  expect(transcript(outcome.exchanges[1]!)).toMatch(/^From the target: NOTIFY .*echo \[redacted\].*SIP\/2\.0 200/s);
  const har = harJson({ plumbline: '0' }, [outcome]);
  expect(JSON.parse(har).log.entries.map(({ request }) => request.httpVersion)).toEqual(['SIP/2.0', 'SIP/2.0']);
  expect(har + JSON.stringify(outcome)).not.toContain('top-secret');
});

test('nothing is sent to a server that the CA does not vouch for', async () => {
  const [own, other] = [await privatePki(), await privatePki()];
  const { url, seen } = await notifier(accepting, own.server);

  const refused = await subscribing({ url, tls: { ca: other.ca } });

  expect(refused.result.message).toMatch(/is not trusted/);
  expect(seen).toEqual([]);
  expect((await subscribing({ url, tls: { ca: own.ca, ...own.client } })).result.status).toBe('pass');
});
