/** One walk over a dataset, which gathers what all the rules look at. */
import { COORDINATES, enter, listedPositions, type Axes } from '../../gml/geometry.js';
import { warning, type Finding } from '../../judging/finding.js';
import { XmlElement } from '../../xml/index.js';
import type { Edition, LngLat } from '../model.js';

export interface Coordinates {
  node: XmlElement;
  positions: LngLat[];
  /** The member that they belong to. */
  member?: XmlElement;
  /** Whether they or an element around them have an srsName. */
  hasSystem: boolean;
  isBound: boolean;
}

export interface Attributed {
  node: XmlElement;
  value: string;
  member?: XmlElement;
}

interface Surroundings extends Axes {
  member?: XmlElement;
  hasSystem: boolean;
  isBound: boolean;
}

const HOLDERS = new Set(['members', 'member', 'imember']);
const NONE: readonly XmlElement[] = [];

export const isPreamble = ({ localName }: XmlElement): boolean => localName.endsWith('Preamble');
export const isTrue = (text = ''): boolean => text === 'true' || text === '1';

export class Survey {
  readonly root: XmlElement;
  readonly edition: Edition;
  /** Nothing may be reported as missing. */
  readonly partial: boolean;
  readonly findings: Finding[] = [];
  readonly members: XmlElement[] = [];
  /** By `#id`. */
  readonly targets = new Map<string, XmlElement>();
  readonly repeatedIds: Attributed[] = [];
  readonly links: Attributed[] = [];
  readonly systems: Attributed[] = [];
  readonly coordinates: Coordinates[] = [];
  readonly rings: { node: XmlElement; axes: Axes }[] = [];
  private readonly byName = new Map<string, XmlElement[]>();

  constructor(root: XmlElement, edition: Edition, partial: boolean) {
    this.root = root;
    this.edition = edition;
    this.partial = partial;
    this.visit(root, { longitudeFirst: false, dimension: 2, hasSystem: false, isBound: false });
  }

  /** The IHO's S-124 checks were written for the numbered editions, not for the drafts before them. */
  get isNumbered(): boolean {
    return this.edition !== 'stm' && this.edition !== 'cs0';
  }

  get isSecond(): boolean {
    return this.edition.startsWith('2');
  }

  /** Every element of this local name. */
  named(name: string): readonly XmlElement[] {
    return this.byName.get(name) ?? NONE;
  }

  warn(rule: string, { line }: { line: number }, message: string, hint: string): void {
    this.findings.push(warning(rule, line, message, hint));
  }

  /** Reports one of the IHO's S-124 checks, in the editions that it was written for. */
  iho(rule: string, place: { line: number }, message: string, hint: string): void {
    if (this.isNumbered) this.warn(rule, place, message, hint);
  }

  private visit(node: XmlElement, outer: Surroundings): void {
    const name = node.localName;
    const namesakes = this.byName.get(name);
    if (namesakes) namesakes.push(node);
    else this.byName.set(name, [node]);

    let inner = name === 'boundedBy' ? { ...outer, isBound: true } : outer;
    const { member } = outer;
    for (const { name: attribute, namespace, value } of node.attributes) {
      if (attribute === 'srsName') {
        this.systems.push({ node, value });
        inner = { ...enter(node, inner), hasSystem: true };
      } else if (attribute === 'srsDimension') inner = enter(node, inner);
      else if (attribute.endsWith(':href')) this.links.push({ node, value: value.trim(), member });
      else if (attribute.endsWith(':id') && namespace.includes('/gml')) {
        if (this.targets.has(`#${value}`)) this.repeatedIds.push({ node, value });
        else this.targets.set(`#${value}`, node);
      }
    }
    if (COORDINATES.test(name)) {
      const { hasSystem, isBound } = inner;
      this.coordinates.push({ node, positions: listedPositions(node, inner), member, hasSystem, isBound });
    } else if (name === 'LinearRing' || name === 'Ring') this.rings.push({ node, axes: inner });

    const holdsMembers = !member && HOLDERS.has(name);
    for (const child of node.children) {
      if (!(child instanceof XmlElement)) continue;
      if (holdsMembers) this.members.push(child);
      this.visit(child, holdsMembers ? { ...inner, member: child } : inner);
    }
  }
}
