import { createHash, createPrivateKey, createPublicKey, sign, verify, type KeyObject } from 'node:crypto';
import { InputError, messageOf } from '../../formats/errors.js';
import { readUserFile } from '../../formats/files.js';

/** The content of statement.sig. It covers the exact bytes of statement.json. */
export interface Signature {
  format: 1;
  algorithm: string;
  publicKey: string;
  /** Base64; DER for ECDSA. */
  signature: string;
}

const ALGORITHMS: Record<string, string | undefined> = { ed25519: 'Ed25519', ec: 'ECDSA-SHA256', rsa: 'RSA-SHA256' };
const SHORTEST_RSA_BITS = 2048;

const hashFor = (key: KeyObject): string | null => (key.asymmetricKeyType === 'ed25519' ? null : 'sha256');

export function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

export function fingerprintOf(publicKey: KeyObject): string {
  return `sha256:${sha256(publicKey.export({ type: 'spki', format: 'der' }))}`;
}

export function readSigningKey(file: string): KeyObject {
  const pem = readUserFile(file, 'signing key');
  let key: KeyObject;
  try {
    key = createPrivateKey({ key: pem, passphrase: process.env.PLUMBLINE_SIGN_PASSPHRASE ?? '' });
  } catch (error) {
    const hint = pem.includes('ENCRYPTED')
      ? 'Put its passphrase in PLUMBLINE_SIGN_PASSPHRASE.'
      : 'It must be a private key in PEM.';
    throw new InputError(`Cannot use ${file} to sign (${messageOf(error)}). ${hint}`);
  }
  if (!ALGORITHMS[key.asymmetricKeyType ?? '']) throw new InputError(`${file} is not an Ed25519, ECDSA or RSA key.`);
  if ((key.asymmetricKeyDetails?.modulusLength ?? Infinity) < SHORTEST_RSA_BITS) {
    throw new InputError(`${file} is an RSA key of under ${SHORTEST_RSA_BITS} bits, which is too weak to sign with.`);
  }
  return key;
}

/** The one way in which this key and signature are written. */
export function signatureRecord(publicKey: KeyObject, signature: Buffer): Signature {
  return {
    format: 1,
    algorithm: ALGORITHMS[publicKey.asymmetricKeyType ?? ''] ?? '',
    publicKey: publicKey.export({ type: 'spki', format: 'pem' }).toString(),
    signature: signature.toString('base64'),
  };
}

export function signatureOf(content: string, key: KeyObject): Signature {
  return signatureRecord(createPublicKey(key), sign(hashFor(key), Buffer.from(content), key));
}

/** The signer's key, when the signature holds. */
export function signerOf(content: Uint8Array, { publicKey, signature }: Signature): KeyObject | undefined {
  try {
    const key = createPublicKey(publicKey);
    return verify(hashFor(key), content, key, Buffer.from(signature, 'base64')) ? key : undefined;
  } catch {
    return undefined;
  }
}
