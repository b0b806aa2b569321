import { createReadStream, mkdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';

type Write = (path: string, signal: AbortSignal) => Promise<void>;

interface Entry {
  path: string;
  written: Promise<void>;
  bytes: number;
  readers: number;
}

const MOST_FILES = 200;
const MOST_BYTES = 256 * 1024 * 1024;

/** Exports on disk, each written once however many ask. The least recently used go first, but never while being read. */
export class FileCache {
  /** In the order of their last use. */
  private readonly entries = new Map<string, Entry>();
  private readonly folder: string;
  private stopping = new AbortController();
  private made = 0;

  constructor(folder: string) {
    this.folder = folder;
  }

  async *read(key: string, write: Write): AsyncGenerator<Uint8Array> {
    this.stopping.signal.throwIfAborted();
    const entry = this.entries.get(key) ?? this.create(write);
    this.entries.delete(key);
    this.entries.set(key, entry);
    entry.readers++;
    try {
      await entry.written;
      yield* createReadStream(entry.path) as AsyncIterable<Buffer>;
    } finally {
      entry.readers--;
      this.trim();
    }
  }

  /** Starts empty, also of what a killed mock left behind. */
  async reset(): Promise<void> {
    await this.close();
    mkdirSync(this.folder, { recursive: true });
    this.stopping = new AbortController();
  }

  async close(): Promise<void> {
    this.stopping.abort();
    await Promise.allSettled([...this.entries.values()].map(({ written }) => written));
    this.entries.clear();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private create(write: Write): Entry {
    const path = join(this.folder, String(++this.made));
    const written = write(path, this.stopping.signal).then(() => void (entry.bytes = statSync(path).size));
    const entry: Entry = { path, written, bytes: 0, readers: 0 };
    return entry;
  }

  /** An idle entry with no bytes failed to be written, and one above the limit would only push out all others. */
  private trim(): void {
    let [files, bytes] = [0, 0];
    for (const [key, entry] of [...this.entries].reverse()) {
      if (entry.readers > 0) continue;
      if (entry.bytes > 0 && files < MOST_FILES && bytes + entry.bytes <= MOST_BYTES) {
        files++;
        bytes += entry.bytes;
      } else {
        this.entries.delete(key);
        rmSync(entry.path, { force: true });
      }
    }
  }
}
