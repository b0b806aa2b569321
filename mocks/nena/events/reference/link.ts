import type { Socket } from 'node:net';
import { TLSSocket } from 'node:tls';
import {
  branchOf,
  SipFramer,
  sipUriAt,
  writeMessage,
  type SipMessage,
  type SipResponse,
} from '../../../../formats/sip/index.js';
import { SECOND } from '../../../../formats/time.js';
import type { Connection } from '../../../host/handler.js';

/** Timer F of RFC 3261. It also bounds how long a message may take to arrive. */
export const TIMER_F = 32 * SECOND;
const MOST_UNSENT_BYTES = 16 * 1024 * 1024;

export interface LinkOptions {
  connection: Connection;
  /** The host and port by which the peer reaches the mock. */
  own: { host: string; port: number };
  /** On a connection that the mock opened: the subscriber that it called. */
  requester?: string;
  mostBytes: number;
  onMessage(message: SipMessage, link: Link): void;
  /** The connection is closed afterwards. */
  onError(error: unknown, link: Link): void;
}

/** One SIP connection, whichever side opened it. */
export class Link {
  private readonly waiting = new Map<string | undefined, (status?: number) => void>();
  private stalled: NodeJS.Timeout | undefined;

  constructor(
    readonly socket: Socket,
    readonly options: LinkOptions,
  ) {
    const framer = new SipFramer(options.mostBytes);
    socket.setNoDelay().setKeepAlive(true, TIMER_F);
    socket.on('error', () => socket.destroy());
    socket.on('data', (chunk: Buffer) => this.read(framer, chunk));
    socket.on('close', () => {
      clearTimeout(this.stalled);
      for (const settle of this.waiting.values()) settle();
    });
  }

  get secure(): boolean {
    return this.socket instanceof TLSSocket;
  }

  get isOpen(): boolean {
    return this.socket.writable;
  }

  /** A peer that does not read loses its connection. */
  write(message: SipMessage | string): void {
    if (this.socket.writableLength > MOST_UNSENT_BYTES) this.socket.destroy();
    if (this.isOpen) this.socket.write(typeof message === 'string' ? message : writeMessage(message));
  }

  /** The status of the final response to a request. Undefined if the connection closes first, and 408 if none comes. */
  outcomeOf(request: SipMessage): Promise<number | undefined> {
    const branch = branchOf(request);
    return new Promise((resolve) => {
      const settle = (status?: number): void => {
        clearTimeout(timer);
        this.waiting.delete(branch);
        resolve(status);
      };
      const timer = setTimeout(settle, TIMER_F, 408).unref();
      this.waiting.set(branch, settle);
    });
  }

  answered(response: SipResponse): void {
    if (response.status >= 200) this.waiting.get(branchOf(response))?.(response.status);
  }

  private read(framer: SipFramer, chunk: Buffer): void {
    if (!this.isOpen) return;
    try {
      for (const frame of framer.push(chunk)) {
        clearTimeout(this.stalled);
        this.stalled = undefined;
        if (frame === 'ping') this.write('\r\n');
        else this.options.onMessage(frame.message, this);
      }
      if (!framer.isMidMessage) return;
    } catch (error) {
      this.options.onError(error, this);
      this.socket.end();
    }
    this.stalled ??= setTimeout(() => this.socket.destroy(), TIMER_F).unref();
  }
}

export function contactOn({ options: { own }, secure }: Link): string {
  return `<${sipUriAt('events', own.host, own.port, secure)}>`;
}
