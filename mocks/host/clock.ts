import { InputError } from '../../formats/errors.js';
import type { Store } from './store.js';

const SETTING = 'clock-offset-ms';
const LATEST = Date.UTC(9000, 0, 1);

/** Real time plus an offset, which is kept with the data. */
export class Clock {
  private offset: number;
  private readonly store: Store;
  private readonly listeners: (() => void)[] = [];

  constructor(store: Store) {
    this.store = store;
    this.offset = Number(store.setting(SETTING) ?? 0);
  }

  get offsetMs(): number {
    return this.offset;
  }

  now(): number {
    return Date.now() + this.offset;
  }

  /** Moves the clock forward, or back for a negative number. */
  move(ms: number): void {
    const then = this.now() + ms;
    if (!(then >= 0 && then <= LATEST)) throw new InputError('The clock must stay between the years 1970 and 9000.');
    this.store.saveSetting(SETTING, String(this.offset + ms));
    this.offset += ms;
    for (const listener of this.listeners) listener();
  }

  onMove(listener: () => void): void {
    this.listeners.push(listener);
  }
}
