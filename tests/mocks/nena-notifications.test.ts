import { createHmac } from 'node:crypto';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sendAction } from '../../mocks/host/control-client.js';
import { allowedHosts, loopbackLookup, namesLoopback } from '../../mocks/nena/core/destinations.js';
import { Outbound } from '../../mocks/nena/core/outbound.js';
import { Subscribing } from '../../mocks/nena/si/reference/subscribing.js';
import { cli, cliMock } from '../support/cli.js';
import { tempFolder } from '../support/folders.js';
import { privatePki, scriptedServer } from '../support/servers.js';
import { address, clientOf, endpointFor, nenaMock, packageOf, soon } from './nena-support.js';

describe('delivery', () => {
  test.each([false, true])('is signed and made with the server certificate (http: %s)', async (http) => {
    const { target, subscribe, act } = await nenaMock({ http });
    const endpoint = await endpointFor(target);
    await subscribe(`${endpoint.url.replace('127.0.0.1', 'localhost')}/in?a=b%20c`);

    await act('publish', [address(1), address(2)]);

    await endpoint.accepts('104');
    const [{ body, headers }] = endpoint.deliveries;
    expect(JSON.parse(body)).toEqual({ transactionId: '104', operationsCount: 2 });
    expect(headers['x-signature-256']).toBe(
      `sha256=${createHmac('sha256', target.options.hmac.secret).update(body).digest('hex')}`,
    );
    expect(endpoint.seen).toMatchObject([{ method: 'POST', url: '/in?a=b%20c', client: 'localhost' }]);
  });

  test('is repeated in order after refusals, while a silent subscriber holds up nobody', async () => {
    const { target, subscribe, act } = await nenaMock();
    const [silent, flaky] = [
      await endpointFor(target, () => undefined),
      await endpointFor(target, (attempt) => (attempt < 2 ? 503 : 200)),
    ];
    for (const { url } of [silent, flaky]) await subscribe(url);

    for (const number of [1, 2, 3]) await act('publish', [address(number)]);

    await flaky.accepts('104', '105', '106');
    expect(flaky.deliveries.map(({ id }) => id)).toEqual(['104', '104', '104', '105', '106']);
    expect(silent.deliveries.map(({ id }) => id)).toEqual(['104']);
  });

  test('stops when the subscription lapses, and catches up when the clock is put back', async () => {
    const { mock, target, subscribe, act } = await nenaMock();
    const [lapsing, witness] = [await endpointFor(target), await endpointFor(target)];
    await subscribe(lapsing.url, { expiry: 600 });
    await mock.instance.act('clock', 700);
    await subscribe(witness.url);

    for (const number of [1, 2]) await act('publish', [address(number)]);
    await witness.accepts('104', '105');
    expect(lapsing.deliveries).toEqual([]);

    await mock.instance.act('clock', -700);
    await lapsing.accepts('104', '105');
  });

  test('survives kill -9', async () => {
    const data = tempFolder();
    const first = await cliMock('nena', data);
    const target = first.targets['nena-si'];
    let status = 200;
    const endpoint = await endpointFor(target, () => status);
    const { id } = (await clientOf(target).subscribe(endpoint.url)).json();
    const publish = async (number) =>
      expect(await sendAction(join(data, 'control.json'), 'publish', packageOf([address(number)]))).toEqual({
        outcome: 'done',
      });
    await publish(1);
    await endpoint.accepts('104');
    await clientOf(target).send('PUT', `subscribers/${id}/commit`, { transactionId: '104' });
    status = 503;
    await publish(2);
    await publish(3);
    await soon(() => expect(endpoint.deliveries.at(-1).id).toBe('105'));

    first.child.kill('SIGKILL');
    await first.ended;
    const second = await cliMock('nena', data);
    status = 200;

    await endpoint.accepts('104', '105', '106');
    expect(await clientOf(second.targets['nena-si']).ids(`subscribers/${id}/committed`)).toEqual(['104']);
  });

  test('follows no redirect, and sends nothing to an endpoint that it cannot trust', async () => {
    const { target, subscribe, act } = await nenaMock();
    const elsewhere = await endpointFor(target);
    const redirecting = await endpointFor(target, () => 307, { Location: elsewhere.url });
    const untrusted = await scriptedServer(undefined, (await privatePki()).server);
    let handshakes = 0;
    untrusted.server.on('connection', () => handshakes++);
    for (const { url } of [redirecting, untrusted]) await subscribe(url);

    await act('publish', [address(1)]);

    await soon(() => expect(Math.min(redirecting.deliveries.length, handshakes)).toBeGreaterThan(1));
    expect([elsewhere.seen, untrusted.seen]).toEqual([[], []]);
  });
});

// Other hosts appear here only as text given to functions: no running mock, socket or resolver is told of them.
describe('the guard on destinations', () => {
  test.each(['localhost', 'LOCALHOST:8443', '127.0.0.1', '127.9.9.9', '2130706433', '[::1]', '[::ffff:127.0.0.1]'])(
    '%s is loopback',
    (host) => {
      expect(namesLoopback(new URL(`https://${host}/`))).toBe(true);
    },
  );

  test.each([
    'ecrf.invalid',
    'localhost.invalid',
    '127.0.0.1.invalid',
    'localhost@ecrf.invalid',
    '192.0.2.1',
    '[2001:db8::1]',
    '[::ffff:192.0.2.1]',
  ])('%s is not', (host) => {
    expect(namesLoopback(new URL(`https://${host}/`))).toBe(false);
  });

  test('only a named host is allowed, and the guard is asked again before each attempt', async () => {
    const outbound = new Outbound({ notifyHosts: ['ECRF.invalid'] }, { authority: {}, server: {} });
    outbound.notifierTls = () => expect.unreachable('a request was prepared');

    expect(
      ['ecrf.invalid:8443', 'a.ecrf.invalid', 'lvf.invalid'].map((host) =>
        outbound.mayNotify(new URL(`https://${host}`)),
      ),
    ).toEqual([true, false, false]);
    expect(await outbound.post({ url: new URL('https://lvf.invalid/'), headers: {}, body: '' })).toBe(false);
  });

  test('a subscription is refused for a URL that the guard does not allow', () => {
    const subscribing = new Subscribing({ profile: 'prose' }, undefined, new Outbound({}));
    const vetUrl = (url: string) => subscribing.vetUrl(url);

    expect(() => vetUrl('https://ecrf.invalid/')).toThrow('To allow ecrf.invalid, start it with --notify-host');
    expect(() => vetUrl('http://localhost/')).toThrow('https');
    expect(() => vetUrl('https://user:secret@localhost/')).toThrow('password');
    expect(() => vetUrl('https://localhost/')).not.toThrow();
  });

  test('an address that a name resolves to must be loopback too', async () => {
    const resolved = (all: boolean, ...addresses: string[]) =>
      new Promise((resolve) => {
        const resolver = (_host, _options, done) =>
          done(
            null,
            addresses.map((each) => ({ address: each, family: 4 })),
          );
        loopbackLookup(resolver)('localhost', { all }, (error, found) => resolve(error?.message ?? found));
      });

    expect(await resolved(true, '192.0.2.1')).toBe('localhost is not a loopback address.');
    expect(await resolved(true, '192.0.2.1', '127.0.0.1')).toEqual([{ address: '127.0.0.1', family: 4 }]);
    expect(await resolved(false, '192.0.2.1', '127.0.0.1')).toBe('127.0.0.1');
  });

  test('--notify-host takes a bare host', async () => {
    expect(allowedHosts(['2001:DB8::1'])).toEqual(new Set(['[2001:db8::1]']));

    const { code, stderr } = await cli(['mock', 'nena', '--notify-host', 'https://localhost:1']);

    expect([code, stderr]).toEqual([2, expect.stringContaining('no scheme, port or wildcard')]);
  });
});
