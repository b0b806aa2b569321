import { codeOf, messageOf } from '../../formats/errors.js';

/** SQLite calls it a failed write, and not a full disk, when a quota or a limit on file size is what ran out. */
const NO_ROOM = /^(SQLITE_FULL|SQLITE_IOERR(_WRITE|_FSYNC|_TRUNCATE)?|ENOSPC|EDQUOT|EFBIG)$/;

export const isDiskFull = (error: unknown): boolean => NO_ROOM.test(codeOf(error));

/** What to tell a client about an error that no part of the mock expected. */
export function failureOf(error: unknown): [status: 500 | 507, explanation: string] {
  if (!isDiskFull(error)) return [500, `The mock failed: ${messageOf(error)}`];
  return [507, `The mock cannot write to its folder, whose disk may be full: ${messageOf(error)}`];
}
