/** Dataset signatures in an S-100 5.x exchange set: ECDSA with SHA-384 over each file's bytes (S-100 Part 15). */
import { existsSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { readPublicKey } from '../certificates.js';
import { InputError } from '../errors.js';
import { readUserFile } from '../files.js';
import { parseXml, XmlSyntaxError, type XmlElement } from '../xml/index.js';
import { verifyBytes } from './signature.js';

export interface SignedFile {
  /** From the catalogue's folder. */
  file: string;
  /** Absent when the signature holds. */
  problem?: string;
}

function readCatalogue(path: string): XmlElement {
  try {
    const catalogue = parseXml(readUserFile(path, 'exchange catalogue'));
    if (catalogue.is('*:S100_ExchangeCatalogue')) return catalogue;
  } catch (error) {
    if (error instanceof XmlSyntaxError) throw new InputError(`${path}:${error.line}: ${error.reason}.`);
    throw error;
  }
  throw new InputError(`${path} is not an S100_ExchangeCatalogue.`);
}

function signatureProblem(bytes: Buffer, signature: XmlElement, catalogue: XmlElement): string | undefined {
  const id = signature.attribute('certificateRef') ?? '';
  const certificate = catalogue.all('*:certificates/*:certificate').find((each) => each.attribute('id') === id);
  if (!certificate) return `the catalogue has no certificate "${id}"`;
  const { key } = readPublicKey(Buffer.from(certificate.text, 'base64'));
  return verifyBytes(bytes, signature.text, key) ? undefined : 'the signature does not match the file';
}

/**
 * Verifies each dataset that CATALOG.XML lists, with the certificates in that catalogue. Whether those certificates
 * deserve trust is not judged. `folder` is S100_ROOT or its parent.
 */
export function verifyExchangeSet(folder: string): SignedFile[] {
  const nested = join(folder, 'S100_ROOT', 'CATALOG.XML');
  const cataloguePath = existsSync(nested) ? nested : join(folder, 'CATALOG.XML');
  const root = resolve(dirname(cataloguePath));
  const catalogue = readCatalogue(cataloguePath);

  const problemOf = (file: string, signature: XmlElement | undefined): string | undefined => {
    const path = resolve(root, file);
    if (!path.startsWith(root + sep)) return 'the file is outside the exchange set';
    if (!signature) return 'the catalogue has no signature for the file';
    try {
      return signatureProblem(readUserFile(path, 'dataset'), signature, catalogue);
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  };
  return catalogue.all('//*:S100_DatasetDiscoveryMetadata').map((entry) => {
    const file = (entry.textOf('*:fileName') ?? '').replace(/^file:\/*/, '');
    return { file, problem: problemOf(file, entry.first('*:digitalSignatureValue/*:S100_SE_DigitalSignature')) };
  });
}
