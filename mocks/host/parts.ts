/**
 * How a fault or a dialect changes a reference implementation from outside. The reference is made of ordinary classes,
 * and each public method is a *part*: one decision that the specification makes. A variant replaces some parts on the
 * running objects, so the reference code has no test for any variant.
 */

export type PartClass<Instance = object> = abstract new (...parameters: never[]) => Instance;

type Public<Class> = Class extends PartClass<infer Instance> ? Pick<Instance, keyof Instance> : never;

/** The parts of these classes, side by side. No two of them may have a method of the same name. */
export type PartsOf<Classes extends readonly PartClass[]> = Classes extends readonly [
  infer First,
  ...infer Rest extends readonly PartClass[],
]
  ? Public<First> & PartsOf<Rest>
  : unknown;

/**
 * Returns the parts to replace. `reference` holds the parts as they were, for wrapping; `live` always holds the current
 * ones. It runs anew each time that the variants are switched, so state in its closure starts fresh.
 */
export type Alteration<Parts> = (reference: Parts, live: Parts) => Partial<Parts>;

export interface Change {
  classes: readonly PartClass[];
  alter: Alteration<object>;
}

type Members = Record<string, (...parameters: unknown[]) => unknown>;

function methodNames(instance: object): string[] {
  const prototype = Object.getPrototypeOf(instance) as object;
  if (prototype === Object.prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype))
    .filter(([name, { value }]) => name !== 'constructor' && typeof value === 'function')
    .map(([name]) => name);
  return [...new Set([...own, ...methodNames(prototype)])];
}

/** The objects that one running mock or client is made of. */
export class Parts {
  private readonly instances: object[] = [];
  private changes: readonly Change[] = [];

  /** Lets variants replace the methods of an object, and returns it. */
  add<Instance extends object>(instance: Instance): Instance {
    this.instances.push(instance);
    return instance;
  }

  /** Puts every part back as its class has it, then makes these changes, each on top of those before it. */
  change(changes: readonly Change[]): void {
    for (const instance of this.instances)
      for (const name of methodNames(instance)) Reflect.deleteProperty(instance, name);
    this.changes = changes;
    for (const change of changes) this.apply(change);
  }

  /** Has `build` add new objects in place of the present ones, and makes the same changes to them. */
  rebuild(build: () => void): void {
    this.instances.length = 0;
    build();
    this.change(this.changes);
  }

  private apply({ classes, alter }: Change): void {
    const owners = this.ownersIn(classes);
    const reference: Members = {};
    const live: Members = {};
    for (const [name, owner] of owners) {
      reference[name] = (owner[name] as Members[string]).bind(owner);
      live[name] = (...parameters) => owner[name]?.(...parameters);
    }
    // A part has no owner when its class is not in use, as in another profile.
    for (const [name, part] of Object.entries(alter(reference, live)))
      Object.assign(owners.get(name) ?? {}, { [name]: part });
  }

  private ownersIn(classes: readonly PartClass[]): Map<string, Members> {
    const owners = new Map<string, Members>();
    for (const instance of this.instances.filter((each) => classes.some((Class) => each instanceof Class))) {
      for (const name of methodNames(instance)) {
        const other = owners.get(name)?.constructor.name;
        if (other) throw new Error(`${other} and ${instance.constructor.name} both have a method ${name}. Rename one.`);
        owners.set(name, instance as Members);
      }
    }
    return owners;
  }
}

/** Applies several alterations, each on top of those before it. */
export function together<Own>(...alterations: Alteration<Own>[]): Alteration<Own> {
  return (reference, live) =>
    alterations.reduce<Partial<Own>>(
      (changed, alter) => ({ ...changed, ...alter({ ...reference, ...changed }, live) }),
      {},
    );
}
