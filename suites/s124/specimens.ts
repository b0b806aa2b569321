import { positionsOf } from '../../formats/gml/geometry.js';
import type { Reference, Warning } from '../../formats/s124/model.js';
import { HOUR } from '../../formats/time.js';
import { TEST_WARNINGS } from '../common/s124/effects.js';
import type { Box } from '../common/s124/properties.js';
import { Blocked, untested, type Context } from '../harness/index.js';
import type { Facts } from './probe.js';
import type { Listed } from './register.js';
import { sameWarning, sameSeries } from './warning-ids.js';

/** Holds all of the warning, so it matches whether the target asks for overlap or for containment. */
export function boxOf({ geometries }: Warning, margin = 0.05): Box {
  const vertices = geometries.flatMap(positionsOf);
  const range = (axis: 0 | 1): [number, number] =>
    vertices.reduce<[number, number]>(
      ([low, high], each) => [Math.min(low, each[axis]), Math.max(high, each[axis])],
      [180, -180],
    );
  const [[west, east], [south, north]] = [range(0), range(1)];
  return [west - margin, south - margin, east + margin, north + margin];
}

export function hasPlainShape(warning: Warning): boolean {
  const [west, south, east, north] = boxOf(warning);
  return warning.geometries.length > 0 && east - west < 30 && west > -175 && east < 175 && south > -85 && north < 85;
}

/** The warnings that checks ask about: the probe's own where there is a hook, otherwise those that the target has. */
export class Specimens {
  private readonly context: Context;
  private readonly facts: Facts;

  constructor(context: Context, facts: Facts) {
    this.context = context;
    this.facts = facts;
  }

  get arePlanted(): boolean {
    return this.own !== undefined;
  }

  get found(): Listed[] {
    return this.facts.found;
  }

  /** The warnings that ought to be in force. */
  get all(): Listed[] {
    return this.own ? Object.values(this.own) : this.likelyInForce();
  }

  /** For a twin, which takes a test warning if there is one, but is no reason to issue any. */
  get any(): Listed | undefined {
    return this.facts.planted?.area ?? this.found[0];
  }

  /** `description` completes "found no warning …". */
  one(description = 'at all', suits: (warning: Warning) => boolean = () => true): Listed {
    return this.all.find(({ warning }) => suits(warning)) ?? this.missing(`found no warning ${description}`);
  }

  /** One of the probe's own, for a check that needs to know its exact shape. */
  planted(name: keyof NonNullable<Facts['planted']>): Listed {
    return this.own?.[name] ?? this.missing('needs a warning of a known shape');
  }

  private get own(): Facts['planted'] {
    if (this.facts.planted) this.context.causes(TEST_WARNINGS);
    return this.facts.planted;
  }

  private missing(problem: string): never {
    const { obstacle } = this.facts;
    if (obstacle?.blocks) throw new Blocked(obstacle.message);
    if (this.context.hasHook) this.context.causes(TEST_WARNINGS); // It names what rules them out, if anything does.
    const remedy = this.context.readOnly
      ? 'and --read-only rules out issuing one'
      : 'set --hook, so that one can be issued';
    return untested(obstacle?.message ?? `${problem}: ${remedy}`);
  }

  /** No status code is known to mean "in force", so go by what the datasets say of themselves and of each other. */
  private likelyInForce(): Listed[] {
    const { found } = this.facts;
    const cancelled = found.flatMap(({ warning }) => warning.references.filter(({ kind }) => kind === 'cancellation'));
    const bulletins = found.filter(({ warning }) => warning.references.some(({ kind }) => kind === 'in-force'));
    const names = ({ warnings }: Reference, { id }: Warning): boolean => warnings.some((each) => sameWarning(each, id));
    const dropped = (warning: Warning): boolean =>
      bulletins.some(
        ({ warning: bulletin }) =>
          sameSeries(bulletin.id, warning.id) &&
          (bulletin.published ?? 0) >= (warning.published ?? 0) &&
          !bulletin.references.some((each) => names(each, warning)),
      );
    const standing = found.filter(({ warning }) => {
      const lasts = (warning.cancellation ?? Infinity) > this.context.now() + HOUR;
      return (
        lasts && warning.references.length === 0 && !cancelled.some((each) => names(each, warning)) && !dropped(warning)
      );
    });
    // What ended a warning may no longer be listed, so a status that means "in force" in some edition is preferred.
    const likeliest = standing.filter(({ status }) => /^(5|3|in.?force)$/i.test(status));
    return likeliest.length > 0 ? likeliest : standing;
  }
}
