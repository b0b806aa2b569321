import { generateKeyPairSync, sign } from 'node:crypto';
import { rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { judgeS124 } from '../../formats/s124/judge.js';
import { tempFile } from '../support/folders.js';

const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-384' });
const key = Buffer.from(publicKey.export({ type: 'spki', format: 'pem' })).toString('base64');
const certificates = `<certificates><certificate id="c">${key}</certificate></certificates>`;
const signature = (name: string, text: string) =>
  `<${name} certificateRef="c">${sign('sha384', Buffer.from(text), privateKey).toString('base64')}</${name}>`;

function exchangeSet(name = '124XX00A.GML') {
  const catalogue = `<S100_ExchangeCatalogue>${certificates}<S100_DatasetDiscoveryMetadata>
    <fileName>file:/${name}</fileName>
    <digitalSignatureValue>${signature('S100_SE_DigitalSignature', 'data')}</digitalSignatureValue>
    </S100_DatasetDiscoveryMetadata></S100_ExchangeCatalogue>`;
  const path = tempFile('CATALOG.XML', catalogue);
  const [file, signed] = [join(dirname(path), name), join(dirname(path), 'CATALOG.SIGN')];
  writeFileSync(file, 'data');
  writeFileSync(signed, `<Standalone>${certificates}${signature('digitalSignature', catalogue)}</Standalone>`);
  const judge = () =>
    judgeS124(catalogue, { path })!.findings.map(({ rule, level, line }) => `${line} ${level} ${rule}`);
  return { path, file, signed, catalogue, judge };
}

test('an intact set has no finding', () => {
  expect(exchangeSet().judge()).toEqual([]);
});

test('a changed or missing file is an error where the catalogue names it', () => {
  const { file, judge } = exchangeSet();
  writeFileSync(file, 'date');
  expect(judge()).toEqual(['2 error exchange-set-signature']);
  rmSync(file);
  expect(judge()).toEqual(['2 error exchange-set-file']);
});

test("the catalogue's own signature is verified", () => {
  const { path, signed, catalogue, judge } = exchangeSet();
  writeFileSync(path, `${catalogue} `);
  expect(judge()).toEqual(['1 error exchange-set-signature']);
  rmSync(signed);
  expect(judge()).toEqual(['1 warning exchange-set-signature']);
});

test('a dataset must have an S-124 file name', () => {
  expect(exchangeSet('124-wreck.gml').judge()).toEqual(['2 warning S124_Dev0118']);
});
