import { writeFileSync } from 'node:fs';
import { canExpress, warningDataset } from '../../../fixtures/s124/datasets.js';
import type { Edition, Geometry, LngLat, Reference, Warning } from '../../../formats/s124/model.js';
import { HOUR, MINUTE, SECOND } from '../../../formats/time.js';
import { toXmlDocument } from '../../../formats/xml/index.js';
import { Blocked, defineRemover, notApplicable, Untested, type Context, type Recorded } from '../../harness/index.js';
import { TEST_WARNINGS } from './effects.js';

export interface TestWarning extends Warning {
  /** A word in its title and text that nothing else has. */
  marker: string;
  /** What a message calls it. */
  label: string;
}

export type Changes = Partial<Omit<Warning, 'id'>> & {
  label?: string;
  series?: string;
  number?: number;
  year?: number;
};

/** Test warnings lie in the South Pacific, as far from land and traffic as can be. */
export const OPEN_SEA: LngLat = [-123.5, -48.5];
export const point = (coordinates: LngLat): Geometry[] => [{ type: 'Point', coordinates }];

const NOTICE = 'TEST ONLY. This is a Plumbline conformance test, not a navigational warning. No action is required.';

/** Whether this run, or an earlier one, issued it. */
export const isTestWarning = ({ texts }: Warning): boolean => texts.some((each) => each.includes(NOTICE));

interface Withdrawal {
  edition: Edition;
  series: string;
  ids: Warning['id'][];
  /** The next free number of the series. */
  number: number;
  /** By the target's clock, which may have been moved. */
  issuedAt: number;
}

/** A target may refuse a second message under one number, so each try takes the next. */
const warningsRemover = defineRemover<Withdrawal>({
  kind: 's124-warnings',
  remove(context, withdrawal, update) {
    update({ ...withdrawal, number: withdrawal.number + 1 });
    return new Warnings(context, withdrawal.edition, withdrawal.series).cancel(withdrawal);
  },
});

/** Makes and issues one check's test warnings, in a series of its own, and cancels them when the check ends. */
export class Warnings {
  readonly series: string;
  readonly edition: Edition;
  private readonly context: Context;
  /** All are cancelled at the end, even those that a check cancelled: the target may have got that wrong. */
  private readonly standing: Warning['id'][] = [];
  private entry: Recorded<Withdrawal> | undefined;
  private count = 0;

  constructor(context: Context, edition: Edition, series?: string) {
    this.context = context;
    this.edition = edition;
    this.series = series ?? this.word();
  }

  /** A unique value of one word. */
  word(): string {
    return this.context.unique().replaceAll('-', '').toUpperCase();
  }

  /** Ends the check unless the target's edition has this. */
  require(feature: 'cancellation-date' | 'bulletin'): void {
    this.context.requireHook('publish');
    if (!canExpress(this.edition, feature)) notApplicable(`the edition ${this.edition} has no ${feature}`);
  }

  /** By default it has an area of its own, and cancels itself in two hours in case the clean-up cannot. */
  make({
    label = 'test warning',
    series = this.series,
    number = ++this.count,
    year: given,
    ...changes
  }: Changes = {}): TestWarning {
    const [marker, area] = [this.word(), this.word()];
    const now = Math.floor(this.context.now() / SECOND) * SECOND;
    const year = given ?? new Date(now).getUTCFullYear();
    return {
      marker,
      label: `${label} ${number}/${year} of the series ${series}`,
      id: { series, number, year, agency: 'Plumbline', mrn: `urn:mrn:plumbline:test:${this.context.unique()}` },
      title: `TEST ONLY ${marker}`,
      texts: [`${NOTICE} ${marker}`],
      generalAreas: [area],
      localities: [area],
      published: now - MINUTE,
      cancellation: now + 2 * HOUR,
      geometries: point(OPEN_SEA),
      references: [],
      ...changes,
    };
  }

  /** A later message about earlier warnings, with no place of its own unless `changes` gives it one. */
  referring(kind: Reference['kind'], warnings: readonly Warning[], changes: Changes = {}): TestWarning {
    const references = [{ kind, warnings: warnings.map(({ id }) => id), noMessageOnHand: warnings.length === 0 }];
    const label = { cancellation: 'cancellation', reference: 'referring warning', 'in-force': 'bulletin' }[kind];
    const published = Math.floor(this.context.now() / SECOND) * SECOND;
    return this.make({ label, references, published, geometries: [], ...changes });
  }

  /** Hands each to the hook, in order. */
  async issue<Issued extends readonly TestWarning[]>(...warnings: Issued): Promise<Issued> {
    this.context.requireHook('publish');
    this.context.causes(TEST_WARNINGS);
    for (const warning of warnings) {
      this.standing.push(warning.id);
      this.writeDown();
      // A hook that fails may still have published it. Only one that declines the action has surely not.
      await this.send(warning).catch((error: unknown) => {
        if (error instanceof Untested) {
          this.standing.pop();
          this.writeDown();
        }
        throw error;
      });
    }
    return warnings;
  }

  /** Offers a new version of a warning, which a target is free to refuse. */
  async reissue(warning: TestWarning): Promise<void> {
    this.context.causes(TEST_WARNINGS);
    await this.send(warning).catch((error: unknown) => {
      if (!(error instanceof Blocked)) throw error;
    });
  }

  /** Cancels warnings of this series, with a message that itself expires in a minute. */
  async cancel({ ids, number, issuedAt }: Withdrawal): Promise<void> {
    const published = Math.floor(Math.max(this.context.now(), issuedAt) / SECOND) * SECOND;
    const references = [{ kind: 'cancellation' as const, warnings: ids, noMessageOnHand: false }];
    await this.send(this.make({ number, references, published, cancellation: published + MINUTE, geometries: [] }));
  }

  private writeDown(): void {
    if (this.standing.length === 0) {
      this.entry?.forget();
      this.entry = undefined;
      return;
    }
    const { edition, series, context } = this;
    const data = { edition, series, ids: this.standing, number: this.count + 1, issuedAt: context.now() };
    this.entry?.update(data);
    this.entry ??= context.cleanup.record(`the test warnings of the series ${series}`, warningsRemover, data);
  }

  private async send(warning: TestWarning): Promise<void> {
    const file = this.context.scratchFile(`${warning.marker}.gml`);
    writeFileSync(file, toXmlDocument(warningDataset(this.edition, warning)));
    await this.context.hook('publish', file);
  }
}
