import { codeOf, messageOf } from '../../../formats/errors.js';
import { Violation } from '../signals.js';
import type { Exchange } from './exchange.js';

export type FailureKind =
  'unreachable' | 'proxy' | 'untrusted' | 'handshake' | 'timeout' | 'dropped' | 'garbled' | 'too-large';

export interface Failure {
  kind: FailureKind;
  message: string;
}

/** Thrown below the recorder, by code that already knows the cause. */
export class KnownFailure extends Error implements Failure {
  readonly kind: FailureKind;

  constructor(kind: FailureKind, message: string) {
    super(message);
    this.kind = kind;
  }
}

/** The target gave no usable response. That is the target's doing, so it counts as a violation. */
export class NoResponse extends Violation {
  override name = 'NoResponse';
  readonly kind: FailureKind;

  constructor({ kind, message }: Failure, exchange: Exchange) {
    super(message, exchange);
    this.kind = kind;
  }
}

/** Puts a socket, TLS or parser error into words. */
export function diagnose(error: unknown, { host }: URL): Failure {
  if (error instanceof KnownFailure) return error;
  const code = codeOf(error);
  const text = messageOf(error).trim();
  const reason = /SSL routines:[^:]*:([^:]+)/.exec(text)?.[1] ?? text;
  if (code === 'ECONNREFUSED') {
    const { address, port } = error as { address?: string; port?: number };
    return { kind: 'unreachable', message: `connection refused by ${address ? `${address}:${port}` : host}` };
  }
  if (/^(ENOTFOUND|EAI_)/.test(code)) return { kind: 'unreachable', message: `cannot resolve the host name: ${text}` };
  if (/UNREACH|ETIMEDOUT/.test(code)) return { kind: 'unreachable', message: `cannot reach ${host}: ${text}` };
  if (/wrong version number|packet length too long/.test(text)) {
    return { kind: 'handshake', message: `${host} does not speak TLS` };
  }
  if (/^ERR_SSL|^EPROTO$/.test(code)) return { kind: 'handshake', message: `the TLS handshake failed: ${reason}` };
  if (/CERT|UNABLE_TO_|INVALID_CA|INVALID_PURPOSE/.test(code)) {
    return { kind: 'untrusted', message: `the certificate of ${host} is not trusted: ${text.replace(/;.*/s, '')}` };
  }
  if (code.startsWith('HPE_')) return { kind: 'garbled', message: `the answer is not valid HTTP: ${text}` };
  if (code.startsWith('Z_') || code.includes('ERROR_FORMAT')) {
    return { kind: 'garbled', message: `the body does not match its Content-Encoding: ${text}` };
  }
  return { kind: 'dropped', message: `the connection closed before the answer was complete (${text})` };
}
