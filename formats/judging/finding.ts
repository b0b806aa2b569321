import type { Excess } from '../limits/bounds.js';
export interface Finding {
  /** Permanent. A schema violation has `xsd`, and XML that is not well-formed has `well-formed`. */
  rule: string;
  level: 'error' | 'warning';
  /** Counted from 1; 0 in a file that has no lines. */
  line: number;
  message: string;
  /** What to do about it. */
  hint?: string;
}

/** Whose schema judged a document: one from the user's folder, ours, or none. */
export interface SchemaUse {
  source: 'official' | 'own' | 'none';
  /** The path of the user's file, or the name of ours below schemas/. */
  name?: string;
}

export interface Judgement {
  /** Such as `s124-dataset`; `unknown` when the content is none that we know. */
  kind: string;
  schema: SchemaUse;
  findings: Finding[];
}

export const XSD_ENGINES = ['libxml2-wasm', 'libxmljs2'] as const;
export type XsdEngine = (typeof XSD_ENGINES)[number];

export interface JudgeOptions {
  /** The most nodes to read in one document. */
  maxNodes?: number;
  /** A folder of official schemas. */
  schemas?: string;
  engine?: XsdEngine;
  /** Absent for standard input and for an example. */
  path?: string;
  /** Parts were left out on purpose, as in an example with elisions, so nothing is reported as missing. */
  partial?: boolean;
}

export const NO_SCHEMA: SchemaUse = { source: 'none' };

export function error(rule: string, line: number, message: string, hint?: string): Finding {
  return { rule, level: 'error', line, message, hint };
}

export function warning(rule: string, line: number, message: string, hint?: string): Finding {
  return { rule, level: 'warning', line, message, hint };
}

/** The judgement of a document that passes a limit, and so is not read. */
export function tooMuch(kind: string, { limit, phrase }: Excess, line = 0): Judgement {
  const hint = limit === 'nodes' ? 'Split it, or raise --max-nodes.' : undefined;
  return { kind, schema: NO_SCHEMA, findings: [error('unreadable', line, `It ${phrase}, which is the limit.`, hint)] };
}

export function unknownKind(message: string, hint?: string): Judgement {
  return { kind: 'unknown', schema: NO_SCHEMA, findings: [error('unknown-kind', 1, message, hint)] };
}
