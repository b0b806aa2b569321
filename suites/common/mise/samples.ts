/** The user's own sample of a record type, made into test records. */
import type { Markings } from '../../../fixtures/mise/records.js';
import { InputError } from '../../../formats/errors.js';
import { readUserFile } from '../../../formats/files.js';
import { parseXml, XmlSyntaxError, type XmlElement } from '../../../formats/xml/index.js';
import type { Sample } from './settings.js';

export interface SampleChanges {
  id: string;
  expires: string;
  markings: Markings;
  /** By search parameter. One that the sample has no element for is left out. */
  values: Record<string, string | undefined>;
}

/** Finds the element at the end of a path such as `mda:Arrival/m:PortName`. Prefixes are not compared. */
function elementAt(root: XmlElement, path: string): XmlElement | undefined {
  const steps = path.replace(/^[./]+/, '').split('/');
  if (steps.length > 1 && steps[0]?.replace(/^.*:/, '') === root.localName) steps.shift();
  return root.first(`//${steps.map((step) => step && `*:${step.replace(/^.*:/, '')}`).join('/')}`);
}

/** NIEM wraps a value, as a date in `nc:Date`, so go down to the element that has the text. */
function innermost(element: XmlElement): XmlElement {
  const [child] = element.elements;
  return child ? innermost(child) : element;
}

export class SampleRecord {
  private readonly root: XmlElement;
  private readonly paths: Record<string, string>;

  constructor({ file, paths = {} }: Sample) {
    try {
      this.root = parseXml(readUserFile(file, 'sample record'));
    } catch (error) {
      if (error instanceof XmlSyntaxError) throw new InputError(`${file}:${error.line}: ${error.reason}`);
      throw error;
    }
    this.paths = { VesselName: 'VesselName', ...paths };
    for (const path of ['RecordIDURI', ...Object.values(this.paths)]) {
      if (!elementAt(this.root, path)) throw new InputError(`the sample record ${file} has no element at "${path}".`);
    }
  }

  has(parameter: string): boolean {
    return parameter in this.paths;
  }

  /** The value of each parameter in a record of this type. */
  valuesIn(record: XmlElement): Record<string, string | undefined> {
    return Object.fromEntries(Object.entries(this.paths).map(([name, path]) => [name, elementAt(record, path)?.text]));
  }

  make({ id, expires, markings, values }: SampleChanges): XmlElement {
    const texts = new Map<XmlElement, string>();
    const set = (path: string | undefined, text: string | undefined): void => {
      const target = path === undefined ? undefined : elementAt(this.root, path);
      if (target && text !== undefined) texts.set(innermost(target), text);
    };
    set('RecordIDURI', id);
    set('DocumentExpirationDate/Date', expires);
    set('DocumentExpirationDate/DateTime', `${expires}T00:00:00Z`);
    for (const [name, value] of Object.entries(values)) set(this.paths[name], value);

    const marks: Record<string, string> = {
      securityIndicatorText: markings.indicator,
      releasableNationsCode: markings.nations,
    };
    const attributes = this.root.attributes.map((each) => ({
      ...each,
      value: marks[each.name.replace(/^.*:/, '')] ?? each.value,
    }));
    return this.root.with({ attributes }).rewrite((element) => {
      const text = texts.get(element);
      return text === undefined ? undefined : element.with({ children: [text] });
    });
  }
}
