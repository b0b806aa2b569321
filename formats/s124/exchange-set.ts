/** Dataset signatures in an S-100 5.x exchange set: ECDSA with SHA-384 over each file's bytes (S-100 Part 15). */
import { existsSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { readPublicKey } from '../certificates.js';
import { InputError } from '../errors.js';
import { readUserFile } from '../files.js';
import { readXmlFile } from '../limits/xml.js';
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
    const catalogue = parseXml(readXmlFile(path, 'exchange catalogue'));
    if (catalogue.is('*:S100_ExchangeCatalogue')) return catalogue;
  } catch (error) {
    if (error instanceof XmlSyntaxError) throw new InputError(`${path}:${error.line}: ${error.reason}.`);
    throw error;
  }
  throw new InputError(`${path} is not an S100_ExchangeCatalogue.`);
}

export function signatureProblem(bytes: Buffer, signature: XmlElement, catalogue: XmlElement): string | undefined {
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
  return verifyListedFiles(readCatalogue(cataloguePath), dirname(cataloguePath)).map(({ file, problem }) => ({
    file,
    problem,
  }));
}

/** Where a catalogue names each dataset, support file and catalogue, and the signature that it gives. */
export function listedFiles(
  catalogue: XmlElement,
): { file: string; line: number; isDataset: boolean; signature?: XmlElement }[] {
  const entries = catalogue.descendants().filter(({ localName }) => /^S100_\w+DiscoveryMetadata$/.test(localName));
  return entries.map((entry) => ({
    file: (entry.textOf('*:fileName') ?? '').replace(/^file:\/*/, ''),
    line: (entry.first('*:fileName') ?? entry).line,
    isDataset: entry.localName === 'S100_DatasetDiscoveryMetadata',
    signature: entry.first('*:digitalSignatureValue/*:S100_SE_DigitalSignature'),
  }));
}

/** `folder` holds the catalogue. */
export function verifyListedFiles(
  catalogue: XmlElement,
  folder: string,
): (SignedFile & { line: number; missing: boolean })[] {
  const root = resolve(folder);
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
  return listedFiles(catalogue).map(({ file, line, signature }) => {
    const path = resolve(root, file);
    return {
      file,
      line,
      missing: path.startsWith(root + sep) && !existsSync(path),
      problem: problemOf(file, signature),
    };
  });
}
