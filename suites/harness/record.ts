/**
 * The clean-up record: what a run has created on its targets, and how to remove it. Each process appends JSON lines to a
 * file of its own in the record's folder. Of the lines with one `id`, the one with the highest `revision` holds.
 */
import { randomBytes } from 'node:crypto';
import { closeSync, fdatasyncSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withUserPath } from '../../formats/files.js';
import { boundedJson } from '../../formats/limits/json.js';

export interface Entry {
  id: string;
  revision: number;
  /** When it was first written, in milliseconds since 1970. Things are removed newest first. */
  at: number;
  suite: string;
  /** The profile in force, which the probe may have detected. */
  profile?: string;
  what: string;
  /** Names the remover, which is given `data`. */
  kind?: string;
  data?: unknown;
  /** Why it cannot be removed. */
  lasting?: string;
  removed?: true;
}

const writer = `${process.pid}-${randomBytes(4).toString('hex')}`;
let written = 0;

export function newEntry(fields: Omit<Entry, 'id' | 'revision' | 'at'>): Entry {
  return { id: `${writer}-${String(++written).padStart(7, '0')}`, revision: 0, at: Date.now(), ...fields };
}

/** Returns once the lines are on the disk. A lost note of a removal costs only a repeat, so that is not waited for. */
export function appendEntries(folder: string, entries: readonly Entry[]): void {
  const lines = entries.map((entry) => `${JSON.stringify(entry.removed ? { ...entry, data: undefined } : entry)}\n`);
  withUserPath(`write the clean-up record in ${folder}`, () => {
    const file = openSync(join(folder, `${writer}.jsonl`), 'a');
    try {
      writeFileSync(file, lines.join(''));
      if (entries.some(({ removed }) => !removed)) fdatasyncSync(file);
    } finally {
      closeSync(file);
    }
  });
}

function entryIn(line: string): Entry | undefined {
  try {
    const entry = boundedJson(line) as Partial<Entry> | null;
    const texts = [entry?.id, entry?.suite, entry?.what, entry?.kind ?? entry?.lasting];
    const fits = texts.every((each) => typeof each === 'string') && Number.isInteger(entry?.revision);
    return fits ? (entry as Entry) : undefined;
  } catch {
    return undefined;
  }
}

/** What has not been removed, oldest first, and the place of each line that cannot be read. */
export function readEntries(folder: string): { entries: Entry[]; damaged: string[] } {
  const latest = new Map<string, Entry>();
  const damaged: string[] = [];
  for (const name of readdirSync(folder).filter((each) => each.endsWith('.jsonl'))) {
    const lines = readFileSync(join(folder, name), 'utf8').split('\n');
    for (const [index, line] of lines.entries()) {
      const entry = entryIn(line);
      if (entry && entry.revision >= (latest.get(entry.id)?.revision ?? 0)) latest.set(entry.id, entry);
      // A last line with no end was cut off by a kill, before its thing was created.
      if (!entry && line.trim() && index < lines.length - 1) damaged.push(`${join(folder, name)}:${index + 1}`);
    }
  }
  const entries = [...latest.values()].filter(({ removed }) => !removed);
  return { entries: entries.sort((a, b) => a.at - b.at || a.id.localeCompare(b.id)), damaged };
}
