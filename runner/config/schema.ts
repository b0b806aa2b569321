import { readFileSync } from 'node:fs';
import { Ajv, type AnySchemaObject, type ErrorObject, type ValidateFunction } from 'ajv';
import { filesUnder } from '../../formats/files.js';
import { keyPathOf, type KeyPath } from '../../formats/json.js';
import { didYouMean } from '../../formats/suggest.js';
import { schemaPath } from '../../schemas/index.js';
import { knownSuiteIds } from '../catalogue.js';

export const COMMON_TARGET = 'config/target.schema.json';

export interface Mistake {
  path: KeyPath;
  message: string;
}

type ResolvePath = (path: string) => string;

let compiled: { suites: string; validate: ValidateFunction } | undefined;

/** A suite that the schema does not name takes the common settings, with any accounts and options. */
function validator(suiteIds: readonly string[]): ValidateFunction {
  if (compiled?.suites === suiteIds.join()) return compiled.validate;
  const read = (file: string): AnySchemaObject => JSON.parse(readFileSync(file, 'utf8')) as AnySchemaObject;
  const schemas = filesUnder(schemaPath('config'), ['.json']).map(read);
  const ajv = new Ajv({ allErrors: true, verbose: true, passContext: true, validateSchema: false, meta: false });
  // Marks the strings that name files, so that the schema alone says which ones are relative to the configuration.
  ajv.addKeyword({
    keyword: 'filePath',
    type: 'string',
    schema: false,
    modifying: true,
    validate(this: { resolvePath: ResolvePath }, path: string, where?: Parameters<ValidateFunction>[1]): boolean {
      if (where) where.parentData[where.parentDataProperty] = this.resolvePath(path);
      return true;
    },
  });
  const root = read(schemaPath('config.schema.json'));
  const entries = (root.properties as { targets: { properties: Record<string, object> } }).targets.properties;
  const accounts = { type: 'object', additionalProperties: { $ref: `${COMMON_TARGET}#/definitions/identity` } };
  for (const id of suiteIds)
    entries[id] ??= { type: 'object', allOf: [{ $ref: COMMON_TARGET }], properties: { accounts } };
  compiled = { suites: suiteIds.join(), validate: ajv.addSchema(schemas).compile(root) };
  return compiled.validate;
}

function describe({ instancePath, keyword, params, parentSchema, message }: ErrorObject): Mistake {
  const path = keyPathOf(instancePath);
  const name = path.join('.') || 'the file';
  if (keyword === 'additionalProperties') {
    const key = String(params.additionalProperty);
    const known = Object.keys((parentSchema?.properties ?? {}) as object);
    const hint = didYouMean(key, known) || ` It takes: ${known.join(', ')}.`;
    return { path: [...path, key], message: `${name} has the unknown key "${key}".${hint}` };
  }
  if (keyword === 'enum')
    return { path, message: `${name} must be one of: ${(params.allowedValues as string[]).join(', ')}.` };
  if (keyword === 'const') return { path, message: `${name} must be ${String(params.allowedValue)}.` };
  return { path, message: `${name} ${message}.` };
}

/** Checks a configuration against the published schema, and resolves the paths in it in place. */
export function checkConfig(config: unknown, resolvePath: ResolvePath): Mistake[] {
  const validate = validator(knownSuiteIds());
  validate.call({ resolvePath }, config);
  const mistakes = (validate.errors ?? []).map(describe);
  return [...new Map(mistakes.map((mistake) => [mistake.message, mistake])).values()];
}
