/** A first configuration file. Its settings and comments come from the published schema, so it cannot fall behind. */
import { existsSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { InputError } from '../formats/errors.js';
import { withUserPath, writeAtomically } from '../formats/files.js';
import { schemaPath } from '../schemas/index.js';
import type { Suite } from '../suites/harness/suite.js';
import { DEFAULT_MAX_DOWNLOAD_BYTES, DEFAULT_MAX_RESPONSE_BYTES, DEFAULT_TIMEOUTS } from '../suites/harness/target.js';
import { loadSuites } from './catalogue.js';
import { COMMON_TARGET } from './config/schema.js';

interface Schema {
  $ref?: string;
  allOf?: Schema[];
  definitions?: Record<string, Schema>;
  properties?: Record<string, Schema>;
  required?: string[];
  description?: string;
  type?: string;
  enum?: unknown[];
  examples?: unknown[];
  minimum?: number;
  filePath?: boolean;
}

const ROOT = 'config.schema.json';

const INTRODUCTION = [
  '// Set each "url". Every other setting is optional: to use one, remove the "// " before it and put in your own value.',
  '// Paths are relative to this file. "${NAME}" in a string is read from the environment, which suits secrets.',
];

const readSchema = (file: string): Schema => JSON.parse(readFileSync(schemaPath(file), 'utf8')) as Schema;
const mapValues = <A, B>(object: Record<string, A>, map: (value: A, key: string) => B): Record<string, B> =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));

function overlay(base: Schema, top: Schema): Schema {
  const merged = { ...base, ...top };
  if (!base.properties || !top.properties) return merged;
  const own = mapValues(top.properties, (schema, key) => overlay(base.properties?.[key] ?? {}, schema));
  return { ...merged, properties: { ...base.properties, ...own } };
}

function referenced(reference: string, from: string): Schema {
  const [path, definition] = reference.split('#/definitions/');
  const file = path ? posix.join(posix.dirname(from), path) : from;
  const schema = definition ? readSchema(file).definitions?.[definition] : readSchema(file);
  if (!schema) throw new Error(`${from} refers to ${reference}, which does not exist.`);
  return flatten(schema, file);
}

/** The schema with each `$ref` and `allOf` folded in. */
function flatten({ $ref, allOf = [], ...own }: Schema, file: string): Schema {
  if (own.properties) own.properties = mapValues(own.properties, (schema) => flatten(schema, file));
  const bases = [...($ref ? [referenced($ref, file)] : []), ...allOf.map((schema) => flatten(schema, file))];
  return [...bases, own].reduce(overlay, {});
}

function exampleOf(schema: Schema): unknown {
  const given = schema.examples ?? schema.enum;
  if (given) return given[0];
  if (schema.type === 'object') return mapValues(schema.properties ?? {}, exampleOf);
  if (schema.type === 'boolean') return true;
  if (schema.type === 'string') return schema.filePath ? 'PATH' : 'TEXT';
  return Math.max(schema.minimum ?? 1, 1);
}

function commentOn({ description, enum: choices }: Schema, prefix = ''): string[] {
  const text = [description, choices && `One of: ${choices.join(', ')}.`].filter(Boolean).join(' ');
  return text ? [`// ${prefix}${text}`] : [];
}

/** The value is on one line, so that switching a setting on never leaves half of it behind. */
function optionalSetting(key: string, schema: Schema, value: unknown = exampleOf(schema)): string[] {
  const members = Object.entries(schema.examples ? {} : (schema.properties ?? {}));
  return [
    ...commentOn(schema),
    ...members.flatMap(([name, member]) => commentOn(member, `  ${name}: `)),
    `// "${key}": ${JSON.stringify(value, null, 1).replace(/\n */g, ' ')},`,
  ];
}

const block = (opening: string, lines: readonly string[], closing = '},'): string[] => [
  opening,
  ...lines.map((line) => line && `  ${line}`),
  closing,
];

function entryFor({ id, title, protocol, profiles }: Suite, { properties = {} }: Schema): string[] {
  const defaults: Record<string, unknown> = {
    maxResponseBytes: DEFAULT_MAX_RESPONSE_BYTES,
    maxDownloadBytes: DEFAULT_MAX_DOWNLOAD_BYTES,
    ...DEFAULT_TIMEOUTS,
  };
  const url = protocol === 'sip' ? 'sips:host.example' : `https://host.example/${id}`;
  const paragraphs = Object.entries(properties).map(([key, schema]) => {
    if (key === 'url') return [...commentOn(schema), `"url": "${url}",`];
    if (key === 'reversibleOnly') return [...commentOn(schema), `"${key}": true,`];
    if (key === 'profile') return optionalSetting(key, { ...schema, enum: [...profiles] });
    if (!schema.properties) return optionalSetting(key, schema, defaults[key]);
    const members = Object.entries(schema.properties);
    const lines = members.flatMap(([name, member]) => optionalSetting(name, member, defaults[name]));
    return [...commentOn(schema), ...block(`"${key}": {`, lines)];
  });
  return [`// ${title}`, ...block(`"${id}": {`, paragraphs.flatMap((lines) => ['', ...lines]).slice(1))];
}

/** A commented configuration for these suites. */
export async function configTemplate(ids: readonly string[]): Promise<string> {
  const root = flatten(readSchema(ROOT), ROOT).properties;
  const suites = await loadSuites(ids);
  const client = suites.find(({ counterpart }) => counterpart)?.id;
  if (client)
    throw new InputError(`${client} judges a client and needs no configuration: plumbline run ${client} -- COMMAND`);
  const entries = suites.flatMap((suite) =>
    entryFor(suite, root?.targets?.properties?.[suite.id] ?? referenced(COMMON_TARGET, ROOT)),
  );
  return [...INTRODUCTION, ...block('{', ['"format": 1,', ...block('"targets": {', entries)], '}'), ''].join('\n');
}

export async function init(ids: readonly string[], file: string, force = false): Promise<void> {
  const text = await configTemplate(ids);
  if (!force && existsSync(file)) {
    throw new InputError(`${file} exists already. Give --force to replace it, or --out FILE to write another.`);
  }
  withUserPath(`write ${file}`, () => writeAtomically(file, text));
}
