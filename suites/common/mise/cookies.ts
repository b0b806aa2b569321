import { Cookie } from 'tough-cookie';
import type { Reply } from '../../harness/index.js';

export function cookiesOf(reply: Reply): Cookie[] {
  return reply.cookies.flatMap((header) => Cookie.parse(header, { loose: true }) ?? []);
}
