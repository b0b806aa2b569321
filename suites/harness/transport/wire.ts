import { createWriteStream } from 'node:fs';
import { request as httpRequest, type Agent, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { pipeline } from 'node:stream/promises';
import { TLSSocket } from 'node:tls';
import { promisify } from 'node:util';
import { brotliDecompress, unzip } from 'node:zlib';
import { codeOf } from '../../../formats/errors.js';
import type { Route } from './connections.js';
import type { HeaderList } from './exchange.js';
import { KnownFailure } from './failure.js';
import type { WireResponse } from './reply.js';

export interface WireRequest {
  method: string;
  url: URL;
  headers: HeaderList;
  body?: Buffer;
  route: Route;
  timeoutMs: number;
  maxBytes: number;
  /** With this, `timeoutMs` limits each silence instead of the whole. */
  download?: { file: string; maxBytes: number; timeoutMs: number };
  signal?: AbortSignal;
}

const KEPT_BYTES = 4096;

const decoders = new Map([
  ['gzip', promisify(unzip)],
  ['deflate', promisify(unzip)],
  ['br', promisify(brotliDecompress)],
]);

const handshakes = new WeakMap<TLSSocket, WireResponse['tls']>();

function handshakeOf(socket: TLSSocket): WireResponse['tls'] {
  if (!handshakes.has(socket)) {
    handshakes.set(socket, { protocol: socket.getProtocol() ?? '', certificate: socket.getPeerX509Certificate() });
  }
  return handshakes.get(socket);
}

function tooLarge(maxBytes: number, setting = 'maxResponseBytes'): KnownFailure {
  return new KnownFailure('too-large', `the body is larger than ${maxBytes} bytes (the setting ${setting})`);
}

async function readBody(message: IncomingMessage, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of message as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge(maxBytes);
    chunks.push(chunk);
  }
  const body = Buffer.concat(chunks);
  const decode = decoders.get(message.headers['content-encoding']?.toLowerCase() ?? '');
  if (!decode || size === 0) return body;
  return decode(body, { maxOutputLength: maxBytes }).catch((error: unknown) => {
    throw codeOf(error) === 'ERR_BUFFER_TOO_LARGE' ? tooLarge(maxBytes) : error;
  });
}

/** Returns the start of the body. */
async function saveBody(
  message: IncomingMessage,
  download: NonNullable<WireRequest['download']>,
  onData: () => void,
): Promise<Buffer> {
  let start = Buffer.alloc(0);
  let size = 0;
  const end = Date.now() + download.timeoutMs;
  async function* limited(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      onData();
      if (size < KEPT_BYTES) start = Buffer.concat([start, chunk.subarray(0, KEPT_BYTES)]);
      if ((size += chunk.length) > download.maxBytes) throw tooLarge(download.maxBytes, 'maxDownloadBytes');
      if (Date.now() > end)
        throw new KnownFailure(
          'timeout',
          `the download took over ${download.timeoutMs} ms (the setting timeouts.downloadMs)`,
        );
      yield chunk;
    }
  }
  await pipeline(message, limited, createWriteStream(download.file));
  return start;
}

/** Resolves when the response's headers have come. */
function open(request: WireRequest, signal: AbortSignal, mayRetry = true): Promise<IncomingMessage> {
  const { method, url, headers, body, route } = request;
  return new Promise((resolve, reject) => {
    const send = url.protocol === 'https:' ? httpsRequest : httpRequest;
    let answered = false;
    const outgoing = send(url, { ...route, method, headers: Object.fromEntries(headers), signal }, (message) => {
      answered = true;
      resolve(message);
    });
    outgoing.on('error', (error) => {
      if (answered) return;
      // A server may close an idle connection just as it is used again (RFC 9112, 9.3.1).
      const stale = outgoing.reusedSocket && ['ECONNRESET', 'EPIPE'].includes(codeOf(error));
      if (!stale || !mayRetry) return reject(error);
      // Those that were idle as long are as stale, so the one retry gets a new connection.
      for (const idle of Object.values((route.agent as Agent).freeSockets).flat()) idle?.destroy();
      resolve(open(request, signal, false));
    });
    outgoing.on('upgrade', (_, socket) => {
      socket.destroy();
      reject(new KnownFailure('garbled', 'the server switched to another protocol'));
    });
    // An agent that is still waiting for its proxy does not report the abort.
    signal.addEventListener('abort', () => reject(signal.reason as Error), { once: true });
    outgoing.end(body);
  });
}

/** Sends exactly the given headers, and reads the whole response within the time and size limits. */
export async function transmit(request: WireRequest): Promise<WireResponse> {
  const controller = new AbortController();
  const cancel = (): void => controller.abort(request.signal?.reason);
  const timer = setTimeout(() => {
    controller.abort(new KnownFailure('timeout', `no complete answer within ${request.timeoutMs} ms`));
  }, request.timeoutMs);
  request.signal?.addEventListener('abort', cancel);
  try {
    const message = await open(request, controller.signal);
    const { socket, rawHeaders: raw, headers, statusCode: status = 0 } = message;
    const tls = socket instanceof TLSSocket ? handshakeOf(socket) : undefined;
    if (!tls && request.url.protocol === 'https:') {
      // The agent passes a proxy's refusal off as the target's answer.
      message.destroy();
      throw new KnownFailure('proxy', `the proxy refused a tunnel to ${request.url.host} (${status})`);
    }
    const rawHeaders = raw.flatMap((name, index): HeaderList => (index % 2 ? [] : [[name, raw[index + 1] ?? '']]));
    const { download } = request;
    const body =
      download && status < 300
        ? await saveBody(message, download, () => timer.refresh())
        : await readBody(message, request.maxBytes);
    controller.signal.throwIfAborted(); // Cutting off a body that has no length looks like its end.
    return { status, headers, rawHeaders, tls, body };
  } catch (error) {
    throw controller.signal.aborted ? controller.signal.reason : error;
  } finally {
    clearTimeout(timer);
    request.signal?.removeEventListener('abort', cancel);
  }
}
