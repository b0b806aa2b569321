/** The service's signing certificate, and its signatures. */
import { createPrivateKey, sign, type KeyObject } from 'node:crypto';
import { join } from 'node:path';
import type { CertificateRequest } from '../../../fixtures/pki.js';
import { writeAtomically } from '../../../formats/files.js';
import { signMessage } from '../../../formats/s124/signature.js';
import { Certificates, type StoredKeyPair } from '../../host/certificates.js';
import type { MockContext } from '../../host/definition.js';
import type { Parts } from '../parts.js';

export interface SigningParts {
  signer(certificates: Certificates): Promise<StoredKeyPair>;
  /** The PEM certificates that the revocation list names. */
  revoked(certificates: Certificates): Promise<string[]>;
  signingKey(): KeyObject;
  /** What a message's signature is made over. */
  signatureCovers(): 'message' | 'datasets';
  /** Fills in a message's `digitalSignatureValue`. */
  sign(xml: string): string;
  /** The signature of a dataset by itself, for its discovery metadata. */
  signDataset(xml: string): string;
}

export interface Identity {
  key: KeyObject;
  certFile: string;
  crlFile: string;
}

export const SIGNER: CertificateRequest = { commonName: 'Plumbline S-124 mock service', curve: 'P-384' };

/** Consumers find the certificate and the revocation list under the same names, whichever are in force. */
export async function publishIdentity(context: MockContext, live: Parts): Promise<Identity> {
  const certificates = context.certificates ?? (await Certificates.open(context.folder));
  const { cert, key } = await live.signer(certificates);
  const certFile = join(context.folder, 'signature.pem');
  writeAtomically(certFile, cert);
  const crlFile = await certificates.publishRevocations(await live.revoked(certificates));
  return { key: createPrivateKey(key), certFile, crlFile };
}

export function signing(live: Parts, identity: () => Identity): SigningParts {
  return {
    signer: (certificates) => certificates.issue('signer', SIGNER),
    revoked: () => Promise.resolve([]),
    signingKey: () => identity().key,
    signatureCovers: () => 'message',
    sign: (xml) => signMessage(xml, live.signingKey(), { covers: live.signatureCovers() }),
    signDataset: (xml) => sign('sha384', Buffer.from(xml), live.signingKey()).toString('base64'),
  };
}
