/** Playwright takes a test's location from whoever calls `test`, and has no option for it. */
import { sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileFunction } from 'node:vm';

/** A place in the code as it runs. Playwright applies the source map, if there is one. */
export interface CallSite {
  file: string;
  line: number;
  column: number;
}

const HARNESS = fileURLToPath(new URL('..', import.meta.url));
const MOST_FRAMES = 30;

function stackFrames(): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error as { prepareStackTrace?: unknown; stackTraceLimit: number };
  Object.assign(Error, { prepareStackTrace: (_: Error, frames: unknown) => frames, stackTraceLimit: MOST_FRAMES });
  try {
    return new Error().stack as unknown as NodeJS.CallSite[];
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

/** The calls that led here, innermost first, without those in the harness and in Node.js. */
export function callSites(): CallSite[] {
  return stackFrames().flatMap((frame) => {
    const name = frame.getFileName() ?? '';
    const file = name.startsWith('file:') ? fileURLToPath(name) : name;
    if (name.startsWith('node:') || !file.includes(sep) || file.startsWith(HARNESS)) return [];
    return { file: name, line: frame.getLineNumber() ?? 1, column: frame.getColumnNumber() ?? 1 };
  });
}

/** Calls `callee` from a one-line function that the stack shows at `site`. */
export function callFrom<Args extends unknown[]>(
  site: CallSite | undefined,
  callee: (...args: Args) => void,
  ...args: Args
): void {
  const place = site && { filename: site.file, lineOffset: site.line - 1, columnOffset: site.column - 1 };
  const caller = compileFunction('callee(...args)', ['callee', 'args'], place) as (...given: unknown[]) => void;
  caller(callee, args);
}
