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

const SEQUENCE = 0x30;

function derValues(der: Buffer = Buffer.alloc(0)): { tag: number; content: Buffer }[] {
  const values = [];
  for (let at = 0; at < der.length;) {
    const first = der.readUInt8(at + 1);
    const extra = first < 0x80 ? 0 : first - 0x80;
    const start = at + 2 + extra;
    const end = start + (first < 0x80 ? first : der.readUIntBE(at + 2, extra));
    values.push({ tag: der.readUInt8(at), content: der.subarray(start, end) });
    at = end;
  }
  return values;
}

/** The X.509 library reports no entries at all when one has an empty list of extensions, which would read as "good". */
function revokedSerials(der: Buffer): bigint[] {
  const inside = (value?: Buffer): Buffer | undefined => derValues(value)[0]?.content;
  // The sequences of a list's body are its algorithm, its issuer and its entries (RFC 5280, section 5.1).
  const entries = derValues(inside(inside(der))).filter(({ tag }) => tag === SEQUENCE)[2];
  return derValues(entries?.content).map(({ content }) => BigInt(`0x${inside(content)?.toString('hex')}`));
}

/** What a revocation list (PEM or DER) says about a certificate. The list's own signature is not checked. */
export async function revocationOf(
  certificate: X509Certificate,
  crl: Uint8Array,
): Promise<'revoked' | 'good' | 'other-issuer'> {
  await import('reflect-metadata');
  const x509 = await import('@peculiar/x509');
  const armoured = /-----BEGIN (?:X509 )?CRL-----([^-]*)-----END/.exec(Buffer.from(crl).toString('latin1'))?.[1];
  const der = armoured ? Buffer.from(armoured, 'base64') : Buffer.from(crl);
  const list = attempt(() => ({ issuer: new x509.X509Crl(new Uint8Array(der)).issuer, serials: revokedSerials(der) }));
  if (!list) throw new InputError('This is not a certificate revocation list in PEM or DER form.');
  const subject = new x509.X509Certificate(new Uint8Array(certificate.raw));
  if (list.issuer !== subject.issuer) return 'other-issuer';
  return list.serials.includes(BigInt(`0x${subject.serialNumber}`)) ? 'revoked' : 'good';
}
