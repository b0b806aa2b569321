import { pipeline, Readable, type Transform } from 'node:stream';
import { createDeflate, createGzip } from 'node:zlib';
import type { MockContext } from '../../../host/definition.js';
import type { Call, Parcel } from './model.js';
import { NO_CODING } from './offers.js';
import { zipped } from './zip.js';

/** A snapshot is large and the link is local, so speed counts for more than size. */
const FASTEST = { level: 1 };

/** Waits for the first bytes, so that an export that fails can still be answered with a status. */
async function bodyOf(content: AsyncIterable<Uint8Array>, signal: AbortSignal): Promise<ReadableStream<Uint8Array>> {
  const chunks = content[Symbol.asyncIterator]();
  const cancel = async (): Promise<void> => void (await chunks.return?.().catch(() => undefined));
  signal.addEventListener('abort', () => void cancel(), { once: true });
  let first: IteratorResult<Uint8Array> | undefined = await chunks.next();
  return new ReadableStream({
    async pull(controller) {
      const next = first ?? (await chunks.next());
      first = undefined;
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    cancel,
  });
}

export class Sending {
  constructor(private readonly context: MockContext) {}

  /** Puts packages into one file. */
  // The OpenAPI text declares a zip even for one transaction.
  bundle(packages: readonly Parcel[]): Parcel {
    return (this.context.profile === 'prose' && packages.length === 1 && packages[0]) || zipped(packages);
  }

  encoder(coding: string): Transform | undefined {
    if (coding === NO_CODING) return undefined;
    return coding === 'deflate' ? createDeflate(FASTEST) : createGzip(FASTEST);
  }

  /** The headers that say how the body is coded. */
  codingHeaders(coding: string): Record<string, string> {
    return { 'Content-Encoding': coding };
  }

  async send({ name, mediaType, content }: Parcel, coding: string, { request: { signal } }: Call): Promise<Response> {
    const encoder = this.encoder(coding);
    const coded = encoder ? pipeline(Readable.from(content, { objectMode: false }), encoder, () => undefined) : content;
    const headers = {
      'Content-Type': mediaType,
      'Content-Disposition': `attachment; filename="${name}"`,
      ...(coding !== NO_CODING && this.codingHeaders(coding)),
    };
    return new Response(await bodyOf(coded, signal), { headers });
  }
}
