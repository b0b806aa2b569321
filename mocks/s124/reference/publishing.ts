import type { Catalogue } from './catalogue.js';
import type { LifeCycle } from './life-cycle.js';
import type { Entry, Submission } from './model.js';
import type { Time } from './time.js';
import type { Uploading } from './uploading.js';

/** Takes in a new dataset: what it replaces, what it ends, and who is told. */
export class Publishing {
  constructor(
    private readonly time: Time,
    private readonly lifeCycle: LifeCycle,
    private readonly catalogue: Catalogue,
    private readonly uploading: Uploading,
  ) {}

  /** Takes in a dataset and sends it to the subscribers. Returns what it replaced, if anything. */
  publish(submission: Submission): Entry | undefined {
    const { dataset } = submission;
    const earlier = this.catalogue.entries();
    const replaced = earlier.find((each) => this.lifeCycle.isSameWarning(each.dataset.id, dataset.id));
    const affected = earlier.filter(
      (each) => each === replaced || (this.lifeCycle.ends(dataset, each.dataset) && this.lifeCycle.isInForce(each)),
    );
    this.uploading.distribute(this.admit(submission, replaced?.id ?? this.catalogue.newIdentifier()), affected);
    return replaced;
  }

  /** Stores a dataset, with what it ends and what ends it. */
  admit(submission: Submission, id: string): Entry {
    const entry: Entry = { ...submission, id, received: this.time.now(), endedBy: {} };
    for (const other of this.catalogue.entries()) {
      if (other.id === id) continue;
      if (this.lifeCycle.ends(other.dataset, entry.dataset)) entry.endedBy[other.id] = this.lifeCycle.startOf(other);
      const endsOther = this.lifeCycle.ends(entry.dataset, other.dataset);
      if (!endsOther && !(id in other.endedBy)) continue;
      const { [id]: _formerVersion, ...rest } = other.endedBy;
      this.catalogue.saveEntry({
        ...other,
        endedBy: endsOther ? { ...rest, [id]: this.lifeCycle.startOf(entry) } : rest,
      });
    }
    this.catalogue.saveEntry(entry);
    return entry;
  }
}
