import { createPublicKey, X509Certificate, type KeyObject } from 'node:crypto';
import { InputError } from './errors.js';

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Reads a certificate (PEM or DER) or a bare public key (PEM). */
export function readPublicKey(pem: string | Buffer): { key: KeyObject; certificate?: X509Certificate } {
  const certificate = attempt(() => new X509Certificate(pem));
  const key = attempt(() => certificate?.publicKey ?? createPublicKey(pem));
  if (!key) throw new InputError('This is neither an X.509 certificate nor a public key in PEM form.');
  return certificate ? { key, certificate } : { key };
}

/** What a revocation list (PEM or DER) says about a certificate. The list's own signature is not checked. */
export async function revocationOf(
  certificate: X509Certificate,
  crl: Uint8Array,
): Promise<'revoked' | 'good' | 'other-issuer'> {
  await import('reflect-metadata');
  const x509 = await import('@peculiar/x509');
  const armoured = /-----BEGIN (?:X509 )?CRL-----([^-]*)-----END/.exec(Buffer.from(crl).toString('latin1'))?.[1];
  const list = attempt(() => new x509.X509Crl(new Uint8Array(armoured ? Buffer.from(armoured, 'base64') : crl)));
  if (!list) throw new InputError('This is not a certificate revocation list in PEM or DER form.');
  const subject = new x509.X509Certificate(new Uint8Array(certificate.raw));
  if (list.issuer !== subject.issuer) return 'other-issuer';
  return list.findRevoked(subject) ? 'revoked' : 'good';
}
