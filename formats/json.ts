/** JSON that remembers where each value was written. */
import {
  findNodeAtLocation,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
  type ParseOptions,
} from 'jsonc-parser';

export type KeyPath = (string | number)[];

export interface JsonProblem {
  offset: number;
  message: string;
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

/** The tree, or the first syntax error. */
export function parseJson(text: string, options: ParseOptions): { tree: Node } | { problem: JsonProblem } {
  const errors: ParseError[] = [];
  try {
    const tree = parseTree(text, errors, options);
    if (tree && !errors[0]) return { tree };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { problem: { offset: 0, message: 'it is nested too deeply' } };
  }
  const [first] = errors;
  const isEmpty = !first || (errors.length === 1 && first.offset === text.length && !/[[{]/.test(text));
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
