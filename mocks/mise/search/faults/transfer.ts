/** Content negotiation, chunking and the result limit. */
import type { Variant } from '../../../host/variant.js';
import { problem } from '../../../host/responses.js';
import { refusesWith } from '../../core/alterations.js';
import { chunked, DECLARATION } from '../../core/replies.js';
import { fault } from '../alterations.js';

/** Sends what it has, and then drops the connection instead of ending the body. */
function brokenOff(reply: Response): Response {
  // The server logs this error, where a stack trace would look like a bug.
  const cause = Object.assign(new Error('The fault stream-cut-short broke a reply off.'), { stack: '' });
  const lastChunkLost = new TransformStream<Uint8Array, Uint8Array>({
    flush: () => new Promise((_, reject) => setTimeout(reject, 20, cause)),
  });
  return new Response(reply.body?.pipeThrough(lastChunkLost), reply);
}

export const transferFaults: Variant[] = [
  fault('kml-by-default', 'accept.atom', 'KML is returned unless Atom is named.', () => ({
    wantsKml: ({ headers }) => !headers.get('accept')?.includes('atom'),
  })),
  fault('atom-by-name-is-406', 'accept.atom', 'Asking for Atom by name answers 406.', (reference) => ({
    search: (call, caller) =>
      call.headers.get('accept')?.includes('atom') ? problem(406, 'Not acceptable.') : reference.search(call, caller),
  })),
  fault('accept-ignored', 'accept.kml', 'Atom is returned whatever Accept says.', () => ({ wantsKml: () => false })),
  fault('kml-swaps-axes', 'accept.kml', 'KML coordinates have the latitude first.', (reference) => ({
    placemarkOf: ({ record, track }) =>
      reference.placemarkOf({ record, track: track.map((fix) => ({ ...fix, lat: fix.lng, lng: fix.lat })) }),
  })),
  fault('kml-is-empty', 'accept.kml', 'The overlay has no placemarks.', (reference) => ({
    kmlOf: () => reference.kmlOf([]),
  })),
  fault('stream-cut-short', 'transfer.chunked', 'A long answer lacks its last, empty chunk.', (reference) => ({
    send(pieces, contentType) {
      const reply = reference.send(pieces, contentType);
      return reply.headers.has('transfer-encoding') ? brokenOff(reply) : reply;
    },
  })),
  fault(
    'stream-not-flushed',
    'transfer.chunked',
    'A long answer ends before its last piece is written.',
    (reference) => ({
      send(pieces, contentType) {
        const reply = reference.send(pieces, contentType);
        return reply.headers.has('transfer-encoding')
          ? chunked([DECLARATION, ...pieces.slice(0, -1)], contentType)
          : reply;
      },
    }),
  ),
  fault('limit-truncates', 'limit.413', 'Too large a result is cut off silently.', (reference) => ({
    withinLimit: (found) => found.slice(0, reference.resultLimit()),
  })),
  fault(
    'limit-is-500',
    'limit.413',
    'Too large a result answers 500.',
    refusesWith('search', ['too-many-results'], 500),
  ),
];
