import { readFileSync } from 'node:fs';
import { Ajv, type AnySchemaObject, type ErrorObject, type ValidateFunction } from 'ajv';
import { filesUnder } from '../../formats/files.js';
import { keyPathOf, type KeyPath } from '../../formats/json.js';
import { didYouMean } from '../../formats/suggest.js';
import { schemaPath } from '../../schemas/index.js';

export interface Mistake {
  path: KeyPath;
  message: string;
}

type ResolvePath = (path: string) => string;

let compiled: ValidateFunction | undefined;

function validator(): ValidateFunction {
  if (compiled) return compiled;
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
  return (compiled = ajv.addSchema(schemas).compile(read(schemaPath('config.schema.json'))));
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
  const validate = validator();
  validate.call({ resolvePath }, config);
  const mistakes = (validate.errors ?? []).map(describe);
  return [...new Map(mistakes.map((mistake) => [mistake.message, mistake])).values()];
}
