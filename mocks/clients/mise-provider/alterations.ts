/** What the provider's faults and dialects are made with. */
import type { Fix, Track } from '../../../fixtures/mise/publish-task.js';
import { defineVariants } from '../../host/variant.js';
import type { Alteration, PartsOf } from '../../host/parts.js';
import { Http, type Outgoing } from '../http.js';
import { Delivery } from './reference/delivery.js';
import { Publishing } from './reference/publishing.js';
import { Tasks } from './reference/tasks.js';
import { VersionWatch } from './reference/version.js';

const CLASSES = [Http, Delivery, VersionWatch, Publishing, Tasks] as const;

export type Parts = PartsOf<typeof CLASSES>;
export type Alter = Alteration<Parts>;

export const { fault, dialect } = defineVariants('mise-provider', CLASSES);

/** Changes each request just before it leaves. */
export function onWire(change: (outgoing: Outgoing) => Partial<Outgoing>): Alter {
  return (reference) => ({ exchange: (outgoing) => reference.exchange({ ...outgoing, ...change(outgoing) }) });
}

export function inBodies(pattern: RegExp, replacement: string): Alter {
  return onWire(({ body }) => ({ body: body?.toString().replace(pattern, replacement) }));
}

/** Sends the whole record in place of a position update, with the track that `merge` makes. */
export function republishing(merge: (known: Fix[], added: Fix[]) => Fix[]): Alter {
  return (reference, live) => {
    const store = new Map<string, Track>();
    return {
      publish(tracks, scope) {
        for (const track of tracks) store.set(track.id, track);
        return reference.publish(tracks, scope);
      },
      async addPositions(id, fixes) {
        const track = store.get(id);
        if (track) await live.publish([{ ...track, positions: merge(track.positions, fixes) }]);
      },
    };
  };
}

export const numberedPoints = (fixes: Fix[], from = 1): (Fix & { id: string })[] =>
  fixes.map((fix, index) => ({ ...fix, id: `tp${from + index}` }));
