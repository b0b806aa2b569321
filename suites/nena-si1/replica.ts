/** The copy that a client of the feed would keep. */
import { canonicalLayer } from '../../formats/nena/layers.js';
import { LAYER_FACTS } from '../../formats/nena/fields.js';
import type { Action, Carried, Selector } from './actions.js';
import type { Entry } from './pages.js';
import type { Place } from './places.js';

export interface Copy extends Carried {
  nguid: string;
  /** The page that had the last action on it. */
  url: string;
  /** A Delete of the same instant as its Insert selects it, and the order of the two is not known. */
  mayBeDeleted?: boolean;
}

/** What one entry did to the copy. */
export interface Applied {
  /** Where its features were and are. */
  places: Place[];
  /** Each action, with the features that it carried or selected. */
  actions: { kind: Action['kind']; features: Carried[] }[];
}

type Listener = (entry: Entry, applied: Applied) => void;

/** How many of the entries that are waiting for their turn are tried again after each other entry. */
const MOST_RETRIED = 20;

/** The entries by time. Those of one instant stay in the order given. */
function instantsOf(entries: readonly Entry[]): Entry[][] {
  const instants: Entry[][] = [];
  for (const entry of entries.toSorted((a, b) => a.at - b.at || 0)) {
    const latest = instants.at(-1);
    if (latest?.[0]?.at === entry.at) latest.push(entry);
    else instants.push([entry]);
  }
  return instants;
}

/** An address point may carry its road's id too, so the layer's own goes first. */
function nguidOf({ layer, values, id }: Carried): string {
  const former = canonicalLayer(layer) && LAYER_FACTS[layer]?.[2]?.split(' ')[0]?.toLowerCase();
  const name = ['nguid', former, ...[...values.keys()].filter((each) => /nguid$|^unique_?id$/.test(each))].find(
    (each) => each && values.get(each),
  );
  return values.get(name ?? '') ?? id ?? '';
}

/** Two names of which one is not standard may yet be one layer. */
const mayBeOneLayer = (one: string, other: string): boolean =>
  one === other || !canonicalLayer(one) || !canonicalLayer(other);

export class Replica {
  readonly copies = new Set<Copy>();
  /** Set once a filter was beyond us, since the copy may then be wrong through no fault of the feed. */
  isUncertain = false;
  /** By NGUID and by gml:id. */
  private readonly named = new Map<string, Copy[]>();

  find(name: string, layer: string): Copy | undefined {
    return this.named.get(name)?.findLast((copy) => this.copies.has(copy) && mayBeOneLayer(copy.layer, layer));
  }

  /**
   * The copy that a whole feed makes. Atom gives the order of entries no meaning, and a feed that has the newest first
   * may still list those of one instant oldest first. So the direction in which more of them fit is taken.
   */
  static of(entries: readonly Entry[], hear?: Listener): Replica {
    const given = instantsOf(entries);
    const turned = given.map((instant) => instant.toReversed());
    const misfits = Replica.misfitsIn(given);
    const instants = misfits > 0 && Replica.misfitsIn(turned) < misfits ? turned : given;
    return new Replica().replay(instants.flat(), hear);
  }

  private static misfitsIn(instants: Entry[][]): number {
    const replica = new Replica();
    let count = 0;
    for (const entry of instants.flat()) {
      if (!replica.fits(entry)) count++;
      replica.applyEntry(entry);
    }
    return count;
  }

  /** By time. Within one instant, an entry that does not fit yet waits for the others. */
  replay(entries: readonly Entry[], hear?: Listener): this {
    for (const instant of instantsOf(entries)) {
      const waiting: Entry[] = [];
      const idleDeletes: Action[] = [];
      const take = (entry: Entry): void => {
        const deletes = entry.actions?.every(({ kind }) => kind === 'Delete') ? entry.actions : [];
        idleDeletes.push(...deletes.filter((action) => this.selectedBy(action).length === 0));
        this.applyEntry(entry, hear);
      };
      for (const entry of instant) {
        if (!this.fits(entry)) {
          waiting.push(entry);
          continue;
        }
        take(entry);
        for (const earlier of waiting.splice(-MOST_RETRIED))
          if (this.fits(earlier)) take(earlier);
          else waiting.push(earlier);
      }
      waiting.forEach(take);
      for (const copy of idleDeletes.flatMap((action) => this.selectedBy(action))) copy.mayBeDeleted = true;
    }
    return this;
  }

  /** An Insert does not fit while its feature exists, nor an Update or a Replace until it does. */
  private fits({ actions: [first] = [] }: Entry): boolean {
    if (!first || first.kind === 'Delete') return true;
    if (first.kind !== 'Insert') return this.selectedBy(first).length > 0;
    return first.features.every((feature) => this.find(nguidOf(feature), feature.layer)?.layer !== feature.layer);
  }

  private selectedBy({ kind, layer, selectors = [] }: Action): Copy[] {
    return kind === 'Insert' ? [] : selectors.flatMap((each) => this.select(each, layer));
  }

  private applyEntry(entry: Entry, hear?: Listener): void {
    const applied: Applied = { places: [], actions: [] };
    for (const action of entry.actions ?? []) {
      const selected = this.selectedBy(action);
      const features = [...selected, ...action.features];
      for (const { geometry } of [action, ...features]) if (geometry?.place) applied.places.push(geometry.place);
      applied.actions.push({ kind: action.kind, features });
      this.apply(action, selected, entry.url);
    }
    hear?.(entry, applied);
  }

  private apply(action: Action, selected: Copy[], url: string): void {
    const { kind, selectors, features } = action;
    if (!selectors) this.isUncertain = true;
    // A Replace acts only on what its filter selects, so it cannot bring a new feature.
    if (kind === 'Replace' && selected.length === 0) return;
    for (const copy of selected) {
      if (kind !== 'Update') this.copies.delete(copy);
      else {
        for (const [name, value] of action.values) copy.values.set(name, value);
        this.keep(Object.assign(copy, { geometry: action.geometry ?? copy.geometry, nguid: nguidOf(copy), url }));
      }
    }
    for (const feature of features) {
      const copy = { ...feature, values: new Map(feature.values), nguid: nguidOf(feature), url };
      const earlier = this.find(copy.nguid, copy.layer);
      if (earlier?.layer === copy.layer) this.copies.delete(earlier);
      this.keep({ ...copy, id: copy.id ?? selected[0]?.id });
    }
  }

  private keep(copy: Copy): void {
    this.copies.add(copy);
    for (const name of [copy.nguid, copy.id]) {
      if (name)
        this.named.set(name, [
          ...(this.named.get(name) ?? []).filter((each) => each !== copy && this.copies.has(each)),
          copy,
        ]);
    }
  }

  private select(selector: Selector, layer: string): Copy[] {
    if ('id' in selector) {
      // An id may be the NGUID, alone or after the name of the type.
      const copy = this.find(selector.id, layer) ?? this.find(selector.id.replace(/^[^.]*\./, ''), layer);
      return copy ? [copy] : [];
    }
    const key = selector.equal.find(([name]) => /^(nguid|unique_?id)$/.test(name))?.[1];
    const candidates = key === undefined ? [...this.copies] : (this.named.get(key) ?? []);
    return candidates.filter(
      (copy) =>
        this.copies.has(copy) &&
        mayBeOneLayer(copy.layer, layer) &&
        selector.equal.every(([name, value]) => copy.values.get(name) === value),
    );
  }
}
