import { generateKeyPairSync } from 'node:crypto';
import forge from 'node-forge';
import { expect, test } from 'vitest';
import { tempFile } from '../support/folders.js';
import { clientFor } from '../support/harness.js';
import { answering, loopbackProxy, privatePki, scriptedServer } from '../support/servers.js';

/** A self-signed client. It is RSA, because node-forge reads no other kind of key. */
function pkcs12(commonName: string, passphrase: string) {
  const pem = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ type: 'pkcs1', format: 'pem' });
  const key = forge.pki.privateKeyFromPem(pem);
  const certificate = forge.pki.createCertificate();
  certificate.publicKey = forge.pki.setRsaPublicKey(key.n, key.e);
  certificate.setSubject([{ name: 'commonName', value: commonName }]);
  certificate.setIssuer(certificate.subject.attributes);
  certificate.sign(key, forge.md.sha256.create());
  const bundle = forge.pkcs12.toPkcs12Asn1(key, certificate, passphrase, { algorithm: '3des' });
  return tempFile('client.p12', Buffer.from(forge.asn1.toDer(bundle).getBytes(), 'binary'));
}

test('trusts a private CA only when told to, and presents a PEM certificate', async () => {
  const { ca, server, client } = await privatePki();
  const { url, seen } = await scriptedServer(undefined, { ...server, rejectUnauthorized: true });
  await expect(clientFor({ url, tls: client }).get('')).rejects.toMatchObject({ kind: 'untrusted' });
  await expect(clientFor({ url, tls: { ca } }).get('')).rejects.toMatchObject({ kind: 'handshake' });
  expect((await clientFor({ url, tls: { ca, ...client } }).get('')).tls?.protocol).toBe('TLSv1.3');
  expect(seen.map((each) => each.client)).toEqual(['tester']);
});

test('presents a PKCS#12 certificate, and names a wrong passphrase', async () => {
  const { ca, server } = await privatePki();
  const { url, seen } = await scriptedServer(undefined, server);
  const cert = pkcs12('bundled', 'open sesame');
  const { exchange } = await clientFor({ url, tls: { ca, cert, passphrase: 'open sesame' } }).get('');
  expect(seen[0].client).toBe('bundled');
  expect(exchange.curl).toContain(`--cert-type P12 --cert ${cert} --pass '[redacted]'`);
  expect(() => clientFor({ url, tls: { cert, passphrase: 'wrong' } })).toThrow(/Check its passphrase/);
});

test('another origin gets no header, cookie or certificate', async () => {
  const { ca, server, client } = await privatePki();
  const other = await scriptedServer(undefined, server);
  const target = await scriptedServer(answering(302, { Location: other.url, 'Set-Cookie': 'id=session' }), server);
  const http = clientFor({ url: target.url, tls: { ca, ...client }, headers: { Authorization: 'a', 'X-Key': 'b' } });

  await http.send({ url: '', headers: { Cookie: 'own=1' } });
  await http.get(new URL(other.url.replace('//', '//user:password@')));

  expect(target.seen).toMatchObject([{ client: 'tester', headers: { authorization: 'a', 'x-key': 'b' } }]);
  const bare = [undefined, ['connection', 'host', 'user-agent']];
  expect(other.seen.map((each) => [each.client, Object.keys(each.headers).sort()])).toEqual([bare, bare]);
});

test('through a proxy, a certificate for another host is refused', async () => {
  const { ca, server } = await privatePki(['localhost']);
  const { url } = await scriptedServer(undefined, server);
  const proxy = (await loopbackProxy()).url;
  await expect(clientFor({ url, proxy, tls: { ca } }).get('')).rejects.toMatchObject({ kind: 'untrusted' });
});

test('reaches http and https through a proxy, whose password stays out of the evidence', async () => {
  const { ca, server, client } = await privatePki();
  const [plain, secure] = [await scriptedServer(), await scriptedServer(undefined, server)];
  const { url, seen } = await loopbackProxy();
  const proxy = url.replace('//', '//me:proxy-secret@');

  const first = await clientFor({ url: plain.url, proxy }).get('a');
  const second = await clientFor({ url: secure.url, proxy, tls: { ca, ...client } }).get('b');

  const headers = { 'proxy-authorization': `Basic ${btoa('me:proxy-secret')}` };
  expect(seen).toMatchObject([
    { method: 'GET', url: `${plain.url}/a`, headers },
    { method: 'CONNECT', url: new URL(secure.url).host, headers },
  ]);
  expect(secure.seen).toMatchObject([{ url: '/b', client: 'tester' }]);
  expect(JSON.stringify([first.exchange, second.exchange])).not.toContain('proxy-secret');
  await expect(clientFor({ url: secure.url, proxy }).get('')).rejects.toMatchObject({ kind: 'untrusted' });
});
