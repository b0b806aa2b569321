/** JSON that remembers where each value was written. */
import {
  findNodeAtLocation,
  parseTree,
  printParseErrorCode,
  visit,
  type Node,
  type ParseError,
  type ParseOptions,
} from 'jsonc-parser';
import { MOST_FILE_NODES, type Excess } from './limits/bounds.js';
import { jsonExcess } from './limits/json.js';

export type KeyPath = (string | number)[];

export interface JsonProblem {
  offset: number;
  message: string;
  /** Given when the text is too much to read, and may be sound. */
  excess?: Excess;
}

function syntaxHint(text: string, { error, offset }: ParseError): string {
  const line = text.slice(offset).split(/[\r\n]/, 1)[0] ?? '';
  if (/[\u2018\u2019\u201C\u201D]/.test(line)) return 'curly quotes are not JSON; use straight double quotes';
  if (line.startsWith("'")) return 'JSON strings need double quotes';
  if (line.startsWith('\u00A0')) return 'a no-break space is not JSON; use an ordinary space';
  const problem = printParseErrorCode(error)
    .replace(/(?<=.)(?=[A-Z])/g, ' ')
    .toLowerCase();
  if (problem === 'invalid comment token') return 'JSON has no comments';
  if (problem === 'invalid symbol') return `${JSON.stringify(line.slice(0, 20))} is not JSON`;
  return problem === 'invalid escape character' ? `${problem}; write each backslash twice` : problem;
}

/** The parser would read on after an error, and keep every one that follows. */
export function firstSyntaxError(text: string, options: ParseOptions): ParseError | undefined {
  let first: ParseError | undefined;
  const onError = (error: ParseError['error'], offset: number, length: number): never => {
    first = { error, offset, length };
    throw new SyntaxError();
  };
  try {
    visit(text, { onError }, options);
  } catch (error) {
    if (!first) throw error;
  }
  return first;
}

/** The tree, or else the limit that the text passes or its first syntax error. */
export function parseJson(
  text: string,
  options: ParseOptions,
  mostValues = MOST_FILE_NODES,
): { tree: Node } | { problem: JsonProblem } {
  const excess = jsonExcess(text, mostValues);
  if (excess) return { problem: { offset: excess.offset, message: `it ${excess.phrase}`, excess } };
  const first = firstSyntaxError(text, options);
  const tree = first ? undefined : parseTree(text, [], options);
  if (tree) return { tree };
  const isEmpty = !first || (first.offset === text.length && !/[[{]/.test(text));
  return {
    problem: isEmpty
      ? { offset: 0, message: 'the file is empty' }
      : { offset: first.offset, message: syntaxHint(text, first) },
  };
}

/** A repeated key silently loses its first value. */
export function repeatedKeys(node: Node, into: JsonProblem[] = []): JsonProblem[] {
  const seen = new Set<unknown>();
  for (const child of node.children ?? []) {
    const key: unknown = child.type === 'property' ? child.children?.[0]?.value : child;
    if (seen.has(key)) into.push({ offset: child.offset, message: `the key "${String(key)}" appears twice` });
    seen.add(key);
    repeatedKeys(child, into);
  }
  return into;
}

/** Where a value starts, or failing that its nearest ancestor. */
export function offsetAt(tree: Node, path: KeyPath): number {
  return findNodeAtLocation(tree, path)?.offset ?? (path.length > 0 ? offsetAt(tree, path.slice(0, -1)) : 0);
}

/** The steps of a JSON Pointer such as `/items/0`. */
export function keyPathOf(pointer: string): KeyPath {
  const keys = pointer.split('/').slice(1);
  return keys.map((key) => (/^\d+$/.test(key) ? Number(key) : key.replaceAll('~1', '/').replaceAll('~0', '~')));
}
