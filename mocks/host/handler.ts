import type { X509Certificate } from 'node:crypto';

/** What the socket knows about a request. */
export interface Connection {
  /** The request came without TLS to a port that is meant for TLS. */
  cleartext: boolean;
  /** Present when the mock asks for client certificates and the caller sent one. */
  client?: { certificate: X509Certificate; trusted: boolean };
  /** Closes a TLS connection with no answer. */
  drop?: () => void;
  /** Ends the TCP connection with a reset. Absent where there is no socket. */
  reset?: () => void;
}

export type Handler = (request: Request, connection: Connection) => Response | Promise<Response>;
