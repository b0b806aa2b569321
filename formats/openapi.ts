/** Reads OpenAPI 3.0 documents in JSON, and holds bodies against their schemas. */
import { readFileSync } from 'node:fs';
import type { ErrorObject, SchemaObject } from 'ajv';
import { InputError, messageOf } from './errors.js';
import { MOST_FILE_NODES, refuseExcess } from './limits/bounds.js';
import { jsonExcess } from './limits/json.js';

export interface Parameter {
  name: string;
  in: 'path' | 'query' | 'header' | 'cookie';
  required?: boolean;
  schema: { type?: string; format?: string; minimum?: number; maximum?: number };
  /** Called mandatory, although the text also says what holds without it. */
  'x-has-default'?: boolean;
}

export interface Operation {
  id: string;
  /** In upper case. */
  method: string;
  template: string;
  parameters: Parameter[];
  statuses: number[];
  /** The media types that a 200 may have. */
  mediaTypes: string[];
}

export interface Api {
  /** How a JSON reply departs from the document, in a few plain sentences. None when it fits. */
  problems(method: string, pathTemplate: string, status: number, body: unknown): string[];
  /** The same for a value and one of the document's named schemas. */
  schemaProblems(name: string, value: unknown): string[];
  /** The same, all of them, with the JSON Pointer of each. */
  departures(name: string, value: unknown): { pointer: string; keyword: string; message: string }[];
}

type OrReference<T> = T | { $ref: string };
type Response = { content?: Record<string, { schema?: SchemaObject }> };
type OperationObject = {
  operationId: string;
  parameters?: OrReference<Parameter>[];
  responses: Record<string, OrReference<Response>>;
};

interface Document {
  paths: Record<string, Record<string, OperationObject | undefined>>;
  components?: { schemas?: Record<string, SchemaObject> };
}

export const JSON_TYPE = 'application/json';
const METHODS = ['get', 'put', 'post', 'delete', 'patch', 'head', 'options', 'trace'];
const MOST_PROBLEMS = 10;
const loaded = new Map<string, Promise<Api>>();

/** Nothing but the named file is ever read: a reference that leaves it is refused. */
function readDocument(file: string): Document {
  try {
    const text = readFileSync(file, 'utf8');
    refuseExcess(jsonExcess(text, MOST_FILE_NODES));
    return JSON.parse(text, (key, value: unknown) => {
      if (key !== '$ref' || typeof value !== 'string' || value.startsWith('#/')) return value;
      throw new Error(`it refers to ${value}, outside itself`);
    }) as Document;
  } catch (error) {
    throw new InputError(`Cannot read the OpenAPI document ${file}: ${messageOf(error)}`);
  }
}

function follow<T extends object>(document: Document, value: OrReference<T>): T {
  if (!('$ref' in value)) return value;
  const steps = value.$ref.split('/').slice(1);
  const target = steps.reduce<unknown>((at, step) => (at as Record<string, unknown> | undefined)?.[step], document);
  if (!target) throw new InputError(`The OpenAPI document has nothing at ${value.$ref}.`);
  return follow(document, target as OrReference<T>);
}

/** What a document declares. It is synchronous and loads no library, so that checks can be declared from it. */
export function operationsIn(file: string): Operation[] {
  const document = readDocument(file);
  const describe = (
    template: string,
    method: string,
    { operationId, parameters = [], responses }: OperationObject,
  ): Operation => ({
    id: operationId,
    method: method.toUpperCase(),
    template,
    parameters: parameters
      .map((each) => follow(document, each))
      .map((each) => ({ ...each, schema: follow(document, each.schema) })),
    statuses: Object.keys(responses).map(Number).filter(Number.isInteger),
    mediaTypes: Object.keys(follow(document, responses['200'] ?? {}).content ?? {}),
  });
  return Object.entries(document.paths).flatMap(([template, item]) =>
    METHODS.flatMap((method) => (item[method] ? describe(template, method, item[method]) : [])),
  );
}

function sentenceOf({ instancePath, message }: ErrorObject): string {
  const path = instancePath
    .replace(/\/(\d+)/g, '[$1]')
    .replaceAll('/', '.')
    .replace(/^\./, '');
  return `${path || 'the body'} ${message ?? 'is not valid'}`;
}

async function openApi(file: string): Promise<Api> {
  const source = readDocument(file);
  const [{ default: parser }, { Ajv }, { default: formats }] = await Promise.all([
    import('@apidevtools/swagger-parser'),
    import('ajv'),
    import('ajv-formats'),
  ]);
  const document = (await parser
    .dereference(source as never, { resolve: { external: false } })
    .catch((error: unknown) => {
      throw new InputError(`Cannot read the OpenAPI document ${file}: ${messageOf(error)}`);
    })) as unknown as Document;
  // OpenAPI adds keywords of its own to JSON Schema. Ajv compiles each schema object only once.
  const ajv = new Ajv({ allErrors: true, strict: false, validateSchema: false, meta: false });
  formats.default(ajv);
  const errorsOf = (schema: SchemaObject, value: unknown): ErrorObject[] => {
    const validate = ajv.compile(schema);
    return validate(value) ? [] : (validate.errors ?? []);
  };
  const departures = (schema: SchemaObject, value: unknown): string[] => [
    ...new Set(errorsOf(schema, value).slice(0, MOST_PROBLEMS).map(sentenceOf)),
  ];
  const named = (name: string): SchemaObject => {
    const schema = document.components?.schemas?.[name];
    if (!schema) throw new InputError(`The OpenAPI document ${file} has no schema ${name}.`);
    return schema;
  };
  return {
    problems(method, pathTemplate, status, body) {
      const name = `${method.toUpperCase()} ${pathTemplate}`;
      const operation = document.paths[pathTemplate]?.[method.toLowerCase()];
      if (!operation) return [`there is no operation ${name}`];
      const response = operation.responses[status] as Response | undefined;
      if (!response) return [`${name} does not declare the status ${status}`];
      const schema = response.content?.[JSON_TYPE]?.schema;
      return schema ? departures(schema, body) : [];
    },
    schemaProblems: (name, value) => departures(named(name), value),
    departures: (name, value) =>
      errorsOf(named(name), value).map((each) => ({
        pointer: each.instancePath,
        keyword: each.keyword,
        message: sentenceOf(each),
      })),
  };
}

/** Each file is loaded once, and the libraries only when the first is. */
export function loadApi(file: string): Promise<Api> {
  const api = loaded.get(file) ?? openApi(file);
  loaded.set(file, api);
  return api;
}
