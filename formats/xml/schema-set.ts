/** The files that make up a schema: the main one and all that it imports or includes. */
import { existsSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { readUserFile } from '../files.js';
import { decodeXml } from './decode.js';
import { schemaFilesIn } from './schema-folder.js';
import { localCopyOf, tagsIn } from './web-imports.js';

export interface SchemaMember {
  text: string;
  /** The local file for each `schemaLocation` that has one. */
  targets: Map<string, string>;
}

export interface SchemaSet {
  /** By path, the main file first. */
  members: Map<string, SchemaMember>;
  elementNames: Set<string | undefined>;
}

const sets = new Map<string, SchemaSet>();

/** Web addresses are answered from `folder`. */
export function schemaSet(main: string, folder?: string): SchemaSet {
  const known = sets.get(main);
  if (known) return known;
  const locate = (location: string, importer: string): string | undefined => {
    const url = URL.parse(location, pathToFileURL(importer).href);
    if (url?.protocol === 'file:' && !url.host) return fileURLToPath(url);
    return folder === undefined ? undefined : localCopyOf(location, main, folder, schemaFilesIn(folder));
  };
  const members = new Map<string, SchemaMember>();
  const add = (path: string): void => {
    if (members.has(path)) return;
    const { text } = decodeXml(readUserFile(path, 'schema'));
    const targets = new Map<string, string>();
    members.set(path, { text, targets });
    for (const { schemaLocation } of tagsIn(text, '(?:import|include|redefine)')) {
      const target = schemaLocation && locate(schemaLocation, path);
      if (!target || !existsSync(target)) continue;
      targets.set(schemaLocation, target);
      add(target);
    }
  };
  add(main);
  const names = [...members.values()].flatMap(({ text }) => tagsIn(text, 'element').map(({ name }) => name));
  const set = { members, elementNames: new Set(names) };
  sets.set(main, set);
  return set;
}
