/** The service's signing certificate, and its signatures. */
import { createPrivateKey, sign, type KeyObject } from 'node:crypto';
import { join } from 'node:path';
import type { CertificateRequest } from '../../../fixtures/pki.js';
import { writeAtomically } from '../../../formats/files.js';
import { signMessage } from '../../../formats/s124/signature.js';
import { Certificates, type StoredKeyPair } from '../../host/certificates.js';
import type { MockContext } from '../../host/definition.js';

export interface Identity {
  key: KeyObject;
  certFile: string;
  crlFile: string;
}

export const SIGNER: CertificateRequest = { commonName: 'Plumbline S-124 mock service', curve: 'P-384' };

export class Signing {
  private published?: Identity;

  constructor(private readonly context: MockContext) {}

  signer(certificates: Certificates): Promise<StoredKeyPair> {
    return certificates.issue('signer', SIGNER);
  }

  /** The PEM certificates that the revocation list names. */
  revoked(_certificates: Certificates): Promise<string[]> {
    return Promise.resolve([]);
  }

  signingKey(): KeyObject {
    return this.identity().key;
  }

  /** What a message's signature is made over. */
  signatureCovers(): 'message' | 'datasets' {
    return 'message';
  }

  /** Fills in a message's `digitalSignatureValue`. */
  sign(xml: string): string {
    return signMessage(xml, this.signingKey(), { covers: this.signatureCovers() });
  }

  /** The signature of a dataset by itself, for its discovery metadata. */
  signDataset(xml: string): string {
    return sign('sha384', Buffer.from(xml), this.signingKey()).toString('base64');
  }

  /** Consumers find the certificate and the revocation list under the same names, whichever are in force. */
  async publishIdentity(): Promise<void> {
    const { folder } = this.context;
    const certificates = this.context.certificates ?? (await Certificates.open(folder));
    const { cert, key } = await this.signer(certificates);
    const certFile = join(folder, 'signature.pem');
    writeAtomically(certFile, cert);
    const crlFile = await certificates.publishRevocations(await this.revoked(certificates));
    this.published = { key: createPrivateKey(key), certFile, crlFile };
  }

  identity(): Identity {
    if (!this.published) throw new Error('The signing certificate has not been published yet.');
    return this.published;
  }
}
