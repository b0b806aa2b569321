import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../../../formats/errors.js';
import { SECOND } from '../../../formats/time.js';
import type { Target } from '../target.js';

/** Requests do not arrive as evenly as they leave, so they are spaced a little wider than the rate asks. */
const MARGIN = 1.05;

/**
 * Keeps to `rate` by dividing time into slots of one request each. The processes of a run claim a slot by creating a
 * file in their shared folder, which only one of them can do. Suites whose targets have one origin share the slots.
 */
export class Pacer {
  private readonly slotMs: number | undefined;
  private readonly folder: string | undefined;
  private lastSlot = 0;

  constructor({ url, rate }: Pick<Target, 'url' | 'rate'>, sharedFolder?: string) {
    this.slotMs = rate && (MARGIN * SECOND) / rate;
    // The target of a client suite is no URL.
    const { protocol, host, href } = URL.parse(url) ?? { protocol: '', host: '', href: url };
    const name = createHash('sha256').update(`${host ? protocol + host : href} ${rate}`);
    this.folder = rate && sharedFolder ? join(sharedFolder, `${name.digest('hex')}.slots`) : undefined;
    if (this.folder) mkdirSync(this.folder, { recursive: true });
  }

  /** Claims the next free slot, and returns how many milliseconds are left until it. */
  claim(): number {
    if (!this.slotMs) return 0;
    let slot = Math.max(this.lastSlot + 1, Math.ceil(Date.now() / this.slotMs));
    while (!this.take(slot)) slot++;
    this.lastSlot = slot;
    return Math.max(0, slot * this.slotMs - Date.now());
  }

  private take(slot: number): boolean {
    try {
      if (this.folder) writeFileSync(join(this.folder, String(slot)), '', { flag: 'wx' });
      return true;
    } catch (error) {
      if (codeOf(error) === 'EEXIST') return false;
      throw error;
    }
  }
}
