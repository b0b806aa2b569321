import { Agent } from 'node:https';
import { HEADER } from '../../../formats/mise/profiles.js';
import { withChoices, type Variant } from '../../host/variant.js';
import { challenged } from '../alterations.js';
import { dialect, inBodies, numberedPoints, onWire, republishing } from './alterations.js';

const all = [
  dialect('version-before-every-step', 'The version is read before each step.', () => ({ isDue: () => true })),
  dialect('version-unconditional', 'If-Modified-Since is never sent.', (reference) => ({
    askVersion: () => reference.askVersion(undefined),
  })),
  dialect('version-asked-again', 'A version that cannot be used is asked for once more.', (reference) => ({
    confirmVersion: (now) => reference.confirmVersion(now).catch(() => reference.confirmVersion(now)),
  })),
  dialect('credentials-on-challenge', 'Authorization is sent only after a 401.', challenged),
  {
    ...dialect('probes-before-writing', 'An empty PUT with no credentials draws the challenge first.', (reference) => ({
      async exchange(outgoing) {
        if (outgoing.method === 'PUT') await reference.exchange({ method: 'PUT', url: outgoing.url });
        return reference.exchange(outgoing);
      },
    })),
    profiles: HEADER,
  },
  dialect('keeps-connections', 'Requests share a connection for as long as it lasts.', (reference) => {
    const agent = new Agent({ keepAlive: true });
    return {
      tlsOptions: () => ({ ...reference.tlsOptions(), agent }),
      perform: () => reference.perform().finally(() => agent.destroy()),
    };
  }),
  dialect('batches-small', 'A batch has at most 100 records.', () => ({ batchSize: () => 100 })),
  dialect('batches-at-once', 'Batches are sent side by side, the last first.', (reference) => ({
    async publish(tracks, scope) {
      const thirds = [2, 1, 0].map((third) => tracks.filter((_, index) => index % 3 === third));
      await Promise.all(thirds.map((part) => reference.publish(part, scope)));
    },
  })),
  dialect(
    'positions-in-whole-record',
    'New positions are sent in the whole record.',
    republishing((known, added) => [...known, ...added]),
  ),
  dialect('positions-one-by-one', 'Each position has an update of its own.', (reference) => ({
    async addPositions(id, fixes) {
      for (const fix of fixes) await reference.addPositions(id, [fix]);
    },
  })),
  dialect('point-ids-per-track', 'Each record numbers its points from 1, so records share ids.', (reference) => {
    let isRecord = false;
    return {
      recordOf(track) {
        isRecord = true;
        const record = reference.recordOf(track);
        isRecord = false;
        return record;
      },
      pointsOf: (fixes) => (isRecord ? numberedPoints(fixes) : reference.pointsOf(fixes)),
    };
  }),
  dialect('writes-twice', 'Each write is repeated, to be sure.', (reference) => ({
    deliver: (outgoing) => reference.deliver(outgoing).then(() => reference.deliver(outgoing)),
  })),
  dialect(
    'no-final-slash',
    'Paths have no final slash, and the ids are RecordID and EntityID.',
    onWire(({ url }) => ({
      url: String(url)
        .replace(/pos\/(?=\?|$)/, 'pos')
        .replace('recordid=', 'RecordID=')
        .replace('entityid=', 'EntityID='),
    })),
  ),
  dialect('other-prefix', 'The MDA namespace has another prefix.', inBodies(/(?<=<|<\/| |xmlns:)mda(?=[:=])/g, 'ns3')),
  dialect(
    'long-fractions',
    'Times have seven fractional digits and an offset.',
    inBodies(/Z(?=<\/nc:DateTime>)/g, '.0000000+00:00'),
  ),
  dialect(
    'streams-bodies',
    'Bodies are chunked, after Expect: 100-continue.',
    onWire(({ body, headers }) =>
      body ? { headers: { ...headers, Expect: '100-continue', 'Transfer-Encoding': 'chunked' } } : {},
    ),
  ),
  dialect('scope-in-brief', 'The optional parameters of a scope are left out.', (reference) => ({
    publishUrl: (scope) => reference.publishUrl(scope).replace(/&Releasable.*/, ''),
  })),
  dialect('steady-retries', 'Retries come at a fixed interval.', () => ({ delayMs: () => 25 })),
];

export const dialects: Variant[] = withChoices(all, { batches: /^batches-/, positions: /^positions-/ });
