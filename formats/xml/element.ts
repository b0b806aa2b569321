/** Prefix to namespace name. The empty prefix is the default namespace. */
export type Namespaces = Readonly<Record<string, string>>;

export interface XmlAttribute {
  /** As written, with any prefix. */
  readonly name: string;
  readonly namespace: string;
  readonly value: string;
}

/** Well-formed markup that is written out byte for byte. */
export interface Verbatim {
  readonly verbatim: string;
}

export type XmlNode = XmlElement | Verbatim | string;

export interface ElementParts {
  name: string;
  namespace: string;
  attributes: readonly XmlAttribute[];
  children: readonly XmlNode[];
  /** The declarations in force here, so that an element can be written out away from its ancestors. */
  scope: Namespaces;
  line: number;
}

const localPart = (name: string): string => name.slice(name.indexOf(':') + 1);

/** `p:name` is looked up in `namespaces`, `*:name` has any namespace, and a bare `name` has none. */
function nameTest(pattern: string, namespaces: Namespaces): (name: string, namespace: string) => boolean {
  if (pattern === '*') return () => true;
  const local = localPart(pattern);
  const prefix = pattern.slice(0, Math.max(0, pattern.length - local.length - 1));
  if (prefix === '*') return (name) => localPart(name) === local;
  const wanted = prefix === '' ? '' : namespaces[prefix];
  if (wanted === undefined) throw new Error(`The prefix of "${pattern}" is not bound to a namespace.`);
  return (name, namespace) => namespace === wanted && localPart(name) === local;
}

/** An immutable element, parsed or built. It holds no native memory, so nothing needs disposing. */
export class XmlElement {
  readonly name: string;
  readonly namespace: string;
  readonly attributes: readonly XmlAttribute[];
  readonly children: readonly XmlNode[];
  readonly scope: Namespaces;
  readonly line: number;

  constructor(parts: ElementParts) {
    this.name = parts.name;
    this.namespace = parts.namespace;
    this.attributes = parts.attributes;
    this.children = parts.children;
    this.scope = parts.scope;
    this.line = parts.line;
  }

  get localName(): string {
    return localPart(this.name);
  }

  get elements(): XmlElement[] {
    return this.children.filter((child) => child instanceof XmlElement);
  }

  /** All the text inside, trimmed. */
  get text(): string {
    return this.rawText().trim();
  }

  is(name: string, namespaces: Namespaces = {}): boolean {
    return nameTest(name, namespaces)(this.name, this.namespace);
  }

  attribute(name: string, namespaces: Namespaces = {}): string | undefined {
    const matches = nameTest(name, namespaces);
    return this.attributes.find((attribute) => matches(attribute.name, attribute.namespace))?.value;
  }

  /** Follows a path of child names such as `a:x/*:y`. After `//`, a name matches at any depth. */
  all(path: string, namespaces: Namespaces = {}): XmlElement[] {
    let found: XmlElement[] = [this];
    let deep = false;
    for (const step of path.split('/')) {
      if (step !== '') {
        const matches = nameTest(step, namespaces);
        const candidates = found.flatMap((each) => (deep ? each.descendants() : each.elements));
        found = candidates.filter((each) => matches(each.name, each.namespace));
      }
      deep = step === '';
    }
    return found;
  }

  first(path: string, namespaces: Namespaces = {}): XmlElement | undefined {
    return this.all(path, namespaces)[0];
  }

  textOf(path: string, namespaces: Namespaces = {}): string | undefined {
    return this.first(path, namespaces)?.text;
  }

  /** Every element below this one, in document order. */
  descendants(into: XmlElement[] = []): XmlElement[] {
    for (const child of this.children) {
      if (child instanceof XmlElement) {
        into.push(child);
        child.descendants(into);
      }
    }
    return into;
  }

  with(changes: Partial<ElementParts>): XmlElement {
    return new XmlElement({ ...this, ...changes });
  }

  /** A copy in which each descendant that `edit` answers for is replaced by that answer. An empty list removes it. */
  rewrite(edit: (element: XmlElement) => XmlNode | XmlNode[] | undefined): XmlElement {
    const children = this.children.flatMap((child) =>
      child instanceof XmlElement ? (edit(child) ?? child.rewrite(edit)) : child,
    );
    return this.with({ children });
  }

  private rawText(): string {
    let text = '';
    for (const child of this.children) {
      if (typeof child === 'string') text += child;
      else if (child instanceof XmlElement) text += child.rawText();
    }
    return text;
  }
}
