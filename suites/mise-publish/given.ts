import type { Position } from '../../fixtures/mise/records.js';
import { expect, setUp, type Reply } from '../harness/index.js';
import type { Mise } from '../common/mise/client.js';
import type { Draft, Drafts } from '../common/mise/drafts.js';
import { place } from '../common/mise/view.js';
import type { ReadBack } from './read-back.js';

/**
 * The states that checks start from. Any success will do here, so that a wrong status fails one check instead of
 * blocking many. Each step waits for its effect where that can be seen.
 */
export class Given {
  private readonly mise: Mise;
  private readonly readBack: ReadBack;
  private readonly drafts: Drafts;

  constructor(mise: Mise, readBack: ReadBack, drafts: Drafts) {
    this.mise = mise;
    this.readBack = readBack;
    this.drafts = drafts;
  }

  async published(record: Draft = this.drafts.position()): Promise<Draft> {
    await this.allPublished([record]);
    return record;
  }

  /** One batch. It waits for the last record. */
  allPublished(records: readonly Draft[]): Promise<void> {
    return setUp('publish a record', async () => {
      expect(await this.mise.publish(records)).toHaveStatus('2xx');
      const last = records.at(-1);
      if (last?.type === 'pos' && this.readBack.available) await this.readBack.shows(last);
    });
  }

  /** Returns the answer to the update. */
  updated(record: Draft, positions: readonly Position[]): Promise<Reply> {
    return setUp('update a record', async () => {
      const reply = await this.mise.update(record, this.drafts.update(positions));
      expect(reply).toHaveStatus('2xx');
      return reply;
    });
  }

  deleted(record: Draft): Promise<void> {
    return setUp('delete a record', async () => {
      expect(await this.mise.delete(record)).toHaveStatus('2xx');
      if (this.readBack.available) await this.readBack.loses(record, 'deletion');
    });
  }

  /** Whatever was published earlier has taken effect, because a marker that was published after it has. */
  async settled(): Promise<void> {
    this.readBack.require();
    await this.published();
  }

  /** The same for updates. Returns where the record's positions are, without the marker's. */
  async settledTrack(record: Draft): Promise<string[]> {
    const marker = this.drafts.point(0);
    let places: string[] = [];
    await this.updated(record, [marker]);
    await setUp('see a later update', () =>
      this.readBack.showsUpdate(record, (view) => {
        places = view.positions.map(place);
        expect(places, 'the positions').toContain(place(marker));
      }),
    );
    return places.filter((each) => each !== place(marker));
  }
}
