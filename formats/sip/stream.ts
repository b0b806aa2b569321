import { headerLines, parseHead, SipSyntaxError, type SipMessage } from './message.js';

const BLANK_LINE = '\r\n\r\n';
/** A head with bare line feeds ends too, so that its sender can be told. */
const HEAD_ENDS = ['\n\r\n', '\n\n'];

/** A `ping` is a keep-alive (RFC 5626 4.4.1), which a server answers with one CR LF. */
export type Frame = { message: SipMessage; text: string } | 'ping';

function bodyLength(head: SipMessage): number {
  const [length, ...others] = headerLines(head, 'Content-Length');
  if (length === undefined) throw new SipSyntaxError('A message on a stream needs a Content-Length.', 400, head);
  if (!/^\d+$/.test(length) || others.some((other) => other !== length)) {
    throw new SipSyntaxError('Content-Length must be one whole number.', 400, head);
  }
  return Number(length);
}

/** With its empty line. */
function headLength(bytes: Buffer): number | undefined {
  let length: number | undefined;
  for (const end of HEAD_ENDS) {
    const at = bytes.subarray(0, length).indexOf(end);
    if (at >= 0) length = at + end.length;
  }
  return length;
}

/** Cuts a TCP or TLS stream into messages (RFC 3261 18.3). After an error, the rest of the stream cannot be read. */
export class SipFramer {
  private chunks: Buffer[] = [];
  private size = 0;
  /** A message whose body has yet to arrive. */
  private awaited: { head: SipMessage; start: number; end: number } | undefined;
  private lineEnds = 0;

  constructor(private readonly mostBytes: number) {}

  get isMidMessage(): boolean {
    return this.size > 0;
  }

  /** Yields each frame that the chunk completes, and throws `SipSyntaxError` at a bad one. */
  *push(chunk: Buffer): Generator<Frame> {
    this.chunks.push(chunk);
    this.size += chunk.length;
    while (this.size >= (this.awaited?.end ?? 1)) {
      const [first, second] = this.chunks;
      const bytes = first && !second ? first : Buffer.concat(this.chunks);
      if (this.awaited) {
        const { head, start, end } = this.awaited;
        this.awaited = undefined;
        this.keep(bytes, end);
        yield { message: { ...head, body: bytes.toString('utf8', start, end) }, text: bytes.toString('utf8', 0, end) };
      } else if (bytes[0] === 0x0d || bytes[0] === 0x0a) {
        this.keep(bytes, 1);
        if (bytes[0] === 0x0a && ++this.lineEnds % 2 === 0) yield 'ping';
      } else {
        this.keep(bytes, 0);
        this.lineEnds = 0;
        if (!this.readHead(bytes)) return;
      }
    }
  }

  private keep(bytes: Buffer, from: number): void {
    this.size = bytes.length - from;
    this.chunks = this.size > 0 ? [bytes.subarray(from)] : [];
  }

  private readHead(bytes: Buffer): boolean {
    const tooLarge = (head?: SipMessage): Error =>
      new SipSyntaxError(`The message is larger than ${this.mostBytes} bytes.`, 513, head);
    const start = headLength(bytes.subarray(0, this.mostBytes));
    if (start === undefined && bytes.length >= this.mostBytes) throw tooLarge();
    if (start === undefined) return false;
    const text = bytes.toString('utf8', 0, start);
    const proper = text.replace(/\r?\n/g, '\r\n');
    const head = parseHead(proper.slice(0, -BLANK_LINE.length));
    if (proper !== text) throw new SipSyntaxError('Each line must end in CR LF, not in LF alone.', 400, head);
    const end = start + bodyLength(head);
    if (end > this.mostBytes) throw tooLarge(head);
    this.awaited = { head, start, end };
    return true;
  }
}
