import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { noteStandIn } from './stand-ins.js';

const parent = fileURLToPath(new URL('..', import.meta.url));

/** The folder that holds package.json, whether this module runs from source or from dist/. */
export const packageRoot: string = existsSync(join(parent, 'package.json')) ? parent : join(parent, '..');

export const packageVersion: string = (
  JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')) as { version: string }
).version;

/** The path of a bundled schema, such as `mise/position.xsd`. A check that asks for one is reported as using it. */
export function schemaPath(name: string): string {
  noteStandIn(name);
  return join(packageRoot, 'schemas', name);
}
