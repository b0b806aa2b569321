export const XML_TYPE = 'application/xml; charset=UTF-8';
export const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** A 200 whose length is known. */
export function whole(body: string, contentType: string, headers?: Record<string, string>): Response {
  const length = String(Buffer.byteLength(body));
  return new Response(body, { headers: { 'Content-Type': contentType, 'Content-Length': length, ...headers } });
}

/** A 200 that is sent piece by piece, as the client takes them. */
export function chunked(pieces: Iterable<string>, contentType: string): Response {
  const iterator = pieces[Symbol.iterator]();
  const body = new ReadableStream<Uint8Array>({
    pull(controller) {
      const next = iterator.next();
      if (next.done) controller.close();
      else controller.enqueue(Buffer.from(next.value));
    },
  });
  return new Response(body, { headers: { 'Content-Type': contentType, 'Transfer-Encoding': 'chunked' } });
}
