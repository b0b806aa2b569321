export interface JournalEntry {
  /** Counts from 1 and never repeats, so a reader can ask for what came after. */
  sequence: number;
  time: string;
  method: string;
  url: string;
  headers: Record<string, string>;
  /** The start of the request body. */
  body: string;
  status: number;
}

/** Few entries are ever read, so the time is formatted only then. */
type Noted = Omit<JournalEntry, 'time'> & { time: number };

const BODY_BYTES = 2048;
const CREDENTIALS = new Set(['authorization', 'proxy-authorization', 'cookie']);

/** The most recent requests, in a ring of fixed size. Credentials are not kept. */
export class Journal {
  private ring: Noted[] = [];
  private sequence = 0;
  private readonly capacity: number;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  record(request: Request, body: Buffer | undefined, status: number, now: number): void {
    if (this.capacity === 0) return;
    const headers: Record<string, string> = {};
    request.headers.forEach((value, name) => (headers[name] = CREDENTIALS.has(name) ? '[redacted]' : value));
    this.ring[this.sequence % this.capacity] = {
      sequence: ++this.sequence,
      time: now,
      method: request.method,
      url: request.url,
      headers,
      body: body?.toString('utf8', 0, BODY_BYTES) ?? '',
      status,
    };
  }

  /** Oldest first. */
  after(sequence = 0): JournalEntry[] {
    return this.ring
      .filter((entry) => entry.sequence > sequence)
      .sort((a, b) => a.sequence - b.sequence)
      .map((entry) => ({ ...entry, time: new Date(entry.time).toISOString() }));
  }

  clear(): void {
    this.ring = [];
  }
}
