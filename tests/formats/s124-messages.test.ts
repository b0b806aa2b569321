import 'reflect-metadata';
import { generateKeyPairSync, sign, webcrypto, X509Certificate } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as x509 from '@peculiar/x509';
import { describe, expect, test } from 'vitest';
import { createAuthority, issueCertificate } from '../../fixtures/pki.js';
import { readPublicKey, revocationOf } from '../../formats/certificates.js';
import { InputError } from '../../formats/errors.js';
import { verifyExchangeSet } from '../../formats/s124/exchange-set.js';
import { signMessage, verifyMessage } from '../../formats/s124/signature.js';
import { messageProblems, missingDiscoveryMetadata, propertyProblems } from '../../formats/s124/validation.js';
import { parseXml } from '../../formats/xml/index.js';
import { tempFolder } from '../support/folders.js';

const MESSAGE = `<S100_Service_Message><issueTime>18:13:52.0</issueTime><messageID>m1</messageID>
<ExchangeMetadata><digitalSignatureValue>inner</digitalSignatureValue></ExchangeMetadata>
<properties><Service_Property><type>TBD</type><key>k</key><value><Point/></value></Service_Property></properties>
<!-- <digitalSignatureValue> --><operationName>op</operationName><issueDate>2031-03-04</issueDate>
<digitalSignatureValue/><composedOf>\n <d a=">">Ærø</d>\n</composedOf></S100_Service_Message>`;

describe('the envelope', () => {
  test('may come in any order', () => expect(messageProblems(MESSAGE)).toEqual([]));

  test.each(['messageID', 'operationName', 'issueDate', 'issueTime'])('needs exactly one %s', (name) => {
    for (const replacement of ['', '$&$&']) {
      const problems = messageProblems(MESSAGE.replace(new RegExp(`<${name}>.*</${name}>`), replacement));
      expect(problems[0]?.message).toBe(`The message needs exactly one valid ${name}.`);
    }
  });

  test.each([
    ['2031-03-04', '04.03.2031'],
    ['<key>k</key>', ''],
    ['S100_Service_Message', 'Message'],
    ['</S100', '</ S100'],
  ])('is refused with %s as "%s"', (from, to) => expect(messageProblems(MESSAGE.replaceAll(from, to))).not.toEqual([]));
});

test.each([
  [0, '-12', '1.5'],
  [2, '0', 'yes'],
  [4, 'POINT(1 2)', ''],
  [5, 'DK CPH', 'DKC'],
  [5, 'DK', 'D'],
])('type %i suits "%s" but not "%s"', (type, good, bad) => {
  const problems = propertyProblems([
    { type, key: 'good', value: good },
    { type, key: 'bad', value: bad },
  ]);
  expect(problems).toEqual([expect.stringMatching(/^bad /)]);
});

test('a type runs from 0 to 5', () => {
  expect(propertyProblems([1, 3, 6, NaN].map((type) => ({ type, key: 'k', value: 'text' })))).toHaveLength(2);
});

test('missing discovery metadata is named', () => {
  const xml = `<m><fileName/><compressionFlag/><dataProtection/><digitalSignatureReference/><digitalSignatureValue/>
    <copyright/><notForNavigation/><issueDate/><productSpecification/><producingAgency/><encodingFormat/></m>`;
  expect(missingDiscoveryMetadata(parseXml(xml))).toEqual([]);
  expect(missingDiscoveryMetadata(parseXml(xml.replace('<issueDate/>', '')))).toEqual(['issueDate']);
});

describe('signatures', () => {
  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-384' });
  const holds = (xml: string, covers: 'message' | 'datasets') => verifyMessage(Buffer.from(xml), publicKey, { covers });

  test.each(['message', 'datasets'] as const)('over the %s cover just that', (covers) => {
    const signed = signMessage(MESSAGE, privateKey, { covers });
    expect(signed).toContain('>inner<');
    expect(holds(signed, covers)).toBe(true);
    expect(holds(signed.replace('Ærø', 'Aero'), covers)).toBe(false);
    expect(holds(signed.replace('>m1<', '>m2<'), covers)).toBe(covers === 'datasets');
    expect([holds(MESSAGE, covers), holds('<a', covers)]).toEqual([false, false]);
  });

  test.each([
    ['hex', 'der'],
    ['hex', 'ieee-p1363'],
    ['base64', 'ieee-p1363'],
  ] as const)('may be %s %s', (text, dsaEncoding) => {
    const value = sign('sha384', Buffer.from('<d a=">">Ærø</d>'), { key: privateKey, dsaEncoding }).toString(text);
    const xml = MESSAGE.replace(
      '<digitalSignatureValue/>',
      `<digitalSignatureValue>\n${value}\n</digitalSignatureValue>`,
    );
    expect(holds(xml, 'datasets')).toBe(true);
  });
});

test('a revocation list tells revoked, good and foreign certificates apart', async () => {
  const authority = await createAuthority('Root');
  const issued = await Promise.all(['a', 'b'].map((commonName) => issueCertificate(authority, { commonName })));
  const certificates = [...issued, await createAuthority('Other')].map(({ cert }) => readPublicKey(cert).certificate!);
  const signingAlgorithm = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
  const crl = await x509.X509CrlGenerator.create({
    issuer: new x509.X509Certificate(authority.cert).subjectName,
    entries: [{ serialNumber: certificates[0]!.serialNumber }],
    signingAlgorithm,
    signingKey: await webcrypto.subtle.importKey(
      'pkcs8',
      x509.PemConverter.decodeFirst(authority.key),
      signingAlgorithm,
      false,
      ['sign'],
    ),
  });
  for (const bytes of [Buffer.from(crl.rawData), Buffer.from(crl.toString('pem'))]) {
    expect(await Promise.all(certificates.map((each) => revocationOf(each, bytes)))).toEqual([
      'revoked',
      'good',
      'other-issuer',
    ]);
  }
  await expect(revocationOf(certificates[0]!, Buffer.from(authority.cert))).rejects.toThrow(InputError);
  expect(() => readPublicKey('nonsense')).toThrow(InputError);
});

test('an exchange set is judged file by file', async () => {
  const folder = tempFolder();
  const { cert, key } = await createAuthority('Producer');
  const entry = (
    file: string,
  ) => `<S100_DatasetDiscoveryMetadata><fileName>file:/${file}</fileName><digitalSignatureValue>
    <S100_SE_DigitalSignature certificateRef="c">${sign('sha384', Buffer.from('good'), key).toString('base64')}
    </S100_SE_DigitalSignature></digitalSignatureValue></S100_DatasetDiscoveryMetadata>`;
  const certificate = `<certificate id="c">${new X509Certificate(cert).raw.toString('base64')}</certificate>`;
  const entries = ['good', 'changed', 'absent', '../outside'].map(entry).join('');
  writeFileSync(
    join(folder, 'CATALOG.XML'),
    `<S100_ExchangeCatalogue><certificates>${certificate}</certificates>${entries}</S100_ExchangeCatalogue>`,
  );
  for (const name of ['good', 'changed']) writeFileSync(join(folder, name), name);

  const problems = verifyExchangeSet(folder).map(({ problem }) => problem);

  expect(problems).toEqual([
    undefined,
    ...[/not match/, /no such file/, /outside/].map((text) => expect.stringMatching(text)),
  ]);
});
