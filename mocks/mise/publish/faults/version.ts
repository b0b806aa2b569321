import { HEADER } from '../../../../formats/mise/profiles.js';
import type { Variant } from '../../../host/variant.js';
import { onBody, withHeader } from '../../core/alterations.js';
import { fault } from '../alterations.js';
import { VERSION_MODIFIED } from '../reference/publishing.js';

export const versionFaults: Variant[] = [
  fault(
    'version-root-misspelt',
    'version.document',
    'The root element is MiseInterface.',
    onBody('version', (body) => body.replaceAll('MISEInterface', 'MiseInterface')),
  ),
  fault(
    'version-is-two',
    'version.document',
    'The major version is 2.',
    onBody('version', (body) => body.replace('>1<', '>2<')),
  ),
  fault(
    'version-lacks-minor',
    'version.document',
    'MinorVersion is left out.',
    onBody('version', (body) => body.replace(/<MinorVersion>.*<\/MinorVersion>/, '')),
  ),
  fault(
    'version-is-plain-text',
    'version.content-type',
    'The document is sent as text/plain.',
    withHeader('version', 'Content-Type', () => 'text/plain; charset=UTF-8'),
  ),
  fault(
    'version-is-latin-1',
    'version.content-type',
    'The charset is ISO-8859-1.',
    withHeader('version', 'Content-Type', () => 'application/xml; charset=ISO-8859-1'),
  ),
  fault(
    'version-lacks-last-modified',
    'version.last-modified',
    'There is no Last-Modified.',
    withHeader('version', 'Last-Modified', () => undefined),
  ),
  fault(
    'last-modified-is-iso',
    'version.last-modified',
    'Last-Modified is an ISO 8601 time, not an HTTP date.',
    withHeader('version', 'Last-Modified', (date) => new Date(date).toISOString()),
  ),
  fault('version-never-304', 'version.304-when-unchanged', 'If-Modified-Since is ignored.', () => ({
    isCurrent: () => false,
  })),
  fault(
    'version-304-off-by-one',
    'version.304-when-unchanged',
    'The very date of Last-Modified counts as out of date.',
    () => ({ isCurrent: (since) => since > VERSION_MODIFIED }),
  ),
  fault('version-always-304', 'version.200-when-changed', 'Any If-Modified-Since gets 304.', () => ({
    isCurrent: (since) => !Number.isNaN(since),
  })),
  fault(
    'version-needs-exact-date',
    'version.304-when-unchanged',
    'Only the very date of Last-Modified gets 304.',
    () => ({ isCurrent: (since) => since === VERSION_MODIFIED }),
  ),
  {
    ...fault(
      'refusal-carries-the-version',
      'version.document-only-with-200',
      'A refusal sets the status, and the document is still sent.',
      (reference, live) => ({
        refuse(refusal, call) {
          const reply = reference.refuse(refusal, call);
          if (call.operation !== 'version') return reply;
          return new Response(live.version(call).body, { status: reply.status });
        },
      }),
    ),
    profiles: HEADER,
  },
];
