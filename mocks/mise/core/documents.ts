/** Parses what a provider sends, and finds its defects. */
import { MISE, STAND_IN_NAMESPACES, type RecordType } from '../../../formats/mise/namespaces.js';
import {
  loadSchema,
  validateXml,
  XmlSyntaxError,
  type XmlElement,
  type XmlSchema,
  type XmlSource,
} from '../../../formats/xml/index.js';
import { schemaPath } from '../../../schemas/index.js';
import type { Records } from './record.js';
import type { Defect, Reason } from './refusal.js';

export interface Document {
  /** Absent when the source is not well-formed. */
  root?: XmlElement;
  /** The children of a recordset, or else the root alone. */
  records: XmlElement[];
  defects: Defect[];
}

export const BATCH_LIMIT = 250;
export const RECORDSET = 'mise-recordset';
const NAMESPACES: Record<RecordType, string> = { pos: MISE.posex, ...STAND_IN_NAMESPACES };

export const schemaFileOf = (type: RecordType): string => (type === 'pos' ? 'position.xsd' : `${type}-stand-in.xsd`);

export function defectIf(wrong: boolean, reason: Reason, { line }: XmlElement, message: string): Defect[] {
  return wrong ? [{ reason, line, message }] : [];
}

function countDefects(root: XmlElement, count: number): Defect[] {
  const declared = root.attribute('pageElements')?.trim() ?? 'missing';
  const miscounted = !/^\+?\d+$/.test(declared) || Number(declared) !== count;
  return [
    ...defectIf(count === 0, 'no-records', root, 'the recordset has no records'),
    ...defectIf(count > BATCH_LIMIT, 'too-many-records', root, `${count} records exceed the limit of ${BATCH_LIMIT}`),
    ...defectIf(miscounted, 'wrong-count', root, `pageElements is ${declared}, but the number of records is ${count}`),
  ];
}

export class Documents {
  constructor(
    private readonly records: Records,
    private readonly officialPosition?: XmlSchema,
  ) {}

  /** The type of a record, known by its element's namespace. */
  typeOf({ localName, namespace }: XmlElement): RecordType | undefined {
    return (Object.keys(NAMESPACES) as RecordType[]).find(
      (type) => localName === 'Message' && NAMESPACES[type] === namespace,
    );
  }

  /** Parses, and validates each record against the schema of its type. */
  readDocument(source: XmlSource): Document {
    try {
      const { root, problems } = validateXml(source, (element, depth) => this.#schemaFor(element, depth));
      const defects = problems.map((problem): Defect => ({ reason: 'invalid', ...problem }));
      return { root, records: root.is(RECORDSET) ? root.elements : [root], defects };
    } catch (error) {
      if (!(error instanceof XmlSyntaxError)) throw error;
      return { records: [], defects: [{ reason: 'malformed', line: error.line, message: error.reason }] };
    }
  }

  /** The defects of a record that is to be stored. Any type will do when none is given. */
  inspectRecord(record: XmlElement, type?: RecordType): Defect[] {
    const actual = this.typeOf(record);
    if (actual && actual === (type ?? actual)) {
      return defectIf(!this.records.recordIdOf(record), 'missing-id', record, 'the record has no mda:RecordIDURI');
    }
    const wanted = type ? `a ${type} record, {${NAMESPACES[type]}}Message` : 'a MISE record';
    return defectIf(true, 'invalid', record, `expected ${wanted}, but found {${record.namespace}}${record.localName}`);
  }

  inspectBatch({ root, records, defects }: Document, type: RecordType): Defect[] {
    if (!root) return defects;
    if (!root.is(RECORDSET)) {
      return defectIf(true, 'wrong-root', root, `the root must be ${RECORDSET} in no namespace, not ${root.name}`);
    }
    const ofRecords = records.flatMap((record) => this.inspectRecord(record, type));
    return [...countDefects(root, records.length), ...ofRecords, ...defects];
  }

  inspectUpdate({ root, defects }: Document): Defect[] {
    if (!root) return defects;
    if (this.typeOf(root) !== 'pos') {
      return defectIf(true, 'wrong-root', root, `the root must be {${MISE.posex}}Message, not ${root.name}`);
    }
    const empty = !root.first('mda:Position', MISE);
    return [...defects, ...defectIf(empty, 'no-positions', root, 'the update has no mda:Position')];
  }

  #schemaFor(element: XmlElement, depth: number): XmlSchema | undefined {
    const type = depth <= 1 ? this.typeOf(element) : undefined;
    if (type === 'pos' && this.officialPosition) return this.officialPosition;
    return type && loadSchema(schemaPath(`mise/${schemaFileOf(type)}`));
  }
}
