import SwaggerParser from '@apidevtools/swagger-parser';
import { isNode, isScalar, parseDocument, visit, type Document } from 'yaml';
import { messageOf } from '../errors.js';
import { keyPathOf, type KeyPath } from '../json.js';
import { tooMany } from '../limits/bounds.js';
import { expansionExcess, MOST_ALIAS_USES, yamlExcess } from '../limits/yaml.js';
import { lineFinder } from '../text.js';
import { error, NO_SCHEMA, tooMuch, warning, type Finding, type Judgement, type JudgeOptions } from './finding.js';

type LineAt = (offset: number) => number;

interface Detail {
  instancePath: string;
  keyword: string;
  message?: string;
  params: { additionalProperty?: string; missingProperty?: string };
}

const SCHEMA = { source: 'own', name: 'OpenAPI meta-schema' } as const;
const METHODS = ['get', 'put', 'post', 'delete', 'patch', 'head', 'options', 'trace'];

/** YAML keeps a key such as 200 as a number or as text, so both are tried. */
function nodeAt(document: Document, path: KeyPath): unknown {
  let node: unknown = document.contents;
  for (const key of path) {
    const collection = node as { get?(key: unknown, keep: true): unknown } | undefined;
    node = collection?.get?.(key, true) ?? collection?.get?.(String(key), true);
  }
  return node;
}

function offsetOf(document: Document, path: KeyPath): number {
  const node = nodeAt(document, path);
  return (isNode(node) ? node.range?.[0] : undefined) ?? (path.length > 0 ? offsetOf(document, path.slice(0, -1)) : 0);
}

function referenceFindings(document: Document, lineAt: LineAt, partial = false): Finding[] {
  const findings: Finding[] = [];
  visit(document, {
    Pair(_, { key, value }) {
      if (!isScalar(key) || key.value !== '$ref' || !isScalar(value)) return;
      const [target, line] = [String(value.value), lineAt(value.range?.[0] ?? 0)];
      if (!target.startsWith('#')) {
        findings.push(
          warning(
            'openapi-external-reference',
            line,
            `${target} is in another document, which is not read.`,
            'Validate that document by itself.',
          ),
        );
      } else if (
        !partial &&
        nodeAt(document, keyPathOf(target.replaceAll('%7B', '{').replaceAll('%7D', '}'))) === undefined
      ) {
        findings.push(
          error('openapi-reference', line, `Nothing is at ${target}.`, 'Correct the name, or add the component.'),
        );
      }
    },
  });
  return findings;
}

type Parameter = { name?: string; in?: string; $ref?: string } | null;
type Item = Record<string, { parameters?: Parameter[] } | undefined> & { parameters?: Parameter[] };

function templateFindings(paths: Record<string, Item | null>, lineOf: (path: KeyPath) => number): Finding[] {
  return Object.entries(paths).flatMap(([template, item]) =>
    METHODS.flatMap((method) => {
      if (!item?.[method]) return [];
      const parameters = [item.parameters ?? [], item[method].parameters ?? []].flat();
      if (parameters.some((each) => each?.$ref)) return [];
      const missing = [...template.matchAll(/\{([^}]+)\}/g)].filter(
        ([, name]) => !parameters.some((each) => each?.in === 'path' && each.name === name),
      );
      const line = lineOf(['paths', template, method]);
      return missing.map(([name]) =>
        error(
          'openapi-path-parameter',
          line,
          `${method} ${template} does not declare ${name}.`,
          'Add a parameter with "in: path".',
        ),
      );
    }),
  );
}

/** Of the many complaints that a choice of schemas makes about one mistake, the deepest one says most. */
function telling(details: readonly Detail[]): Detail[] {
  const specific = details.filter(
    ({ keyword, params }) => !/^(oneOf|anyOf|if|not)$/.test(keyword) && params.missingProperty !== '$ref',
  );
  const deepest = specific.filter(
    ({ instancePath }) => !specific.some((other) => other.instancePath.startsWith(`${instancePath}/`)),
  );
  return [...new Map(deepest.toReversed().map((each) => [each.instancePath, each])).values()];
}

async function structureFindings(
  value: object,
  lineOf: (path: KeyPath) => number,
  partial = false,
): Promise<Finding[]> {
  try {
    await SwaggerParser.validate(value as never, {
      resolve: { external: false },
      dereference: { excludedPathMatcher: () => true },
      validate: { spec: false },
    });
    return [];
  } catch (cause) {
    const { details } = cause as { details?: Detail[] };
    if (!Array.isArray(details))
      return partial ? [] : [error('openapi-structure', 1, messageOf(cause).split('\n', 1).join())];
    return telling(details).flatMap(({ instancePath, keyword, message, params: { additionalProperty: extra } }) => {
      if (partial && keyword === 'required') return [];
      const path = keyPathOf(instancePath);
      const text =
        extra === undefined
          ? `${path.join('.') || 'The document'} ${message}.`
          : `${path.join('.') || 'The document'} cannot have "${extra}".`;
      return [error('openapi-structure', lineOf(extra === undefined ? path : [...path, extra]), text)];
    });
  }
}

/** An OpenAPI document, in YAML or JSON. A file that has only components is judged for its syntax and references. */
export async function judgeOpenApi(source: string, { partial, maxNodes }: JudgeOptions): Promise<Judgement> {
  const text = source.replace(/\r(?!\n)/g, '\n'); // YAML lets CR alone end a line, but the parser does not.
  const excess = yamlExcess(text, maxNodes);
  if (excess) return tooMuch('openapi', excess);
  const lineAt = lineFinder(text);
  const document = parseDocument(text, { prettyErrors: false, logLevel: 'silent' });
  const [syntax] = document.errors;
  const unreadable = (line: number, message: string): Judgement => ({
    kind: 'openapi',
    schema: NO_SCHEMA,
    findings: [
      error(
        'yaml-syntax',
        line,
        `Not valid YAML: ${message}.`,
        'Check the indentation and quotes of this line and the one before.',
      ),
    ],
  });
  if (syntax) return unreadable(lineAt(syntax.pos[0]), syntax.message);
  let value: { openapi?: unknown; swagger?: unknown; paths?: Record<string, Item | null> | null };
  try {
    value = (document.toJS({ maxAliasCount: MOST_ALIAS_USES }) as typeof value | null) ?? {};
  } catch (cause) {
    if (messageOf(cause).startsWith('Excessive alias count'))
      return tooMuch('openapi', tooMany(MOST_ALIAS_USES, 'uses of one anchor', 'other'));
    return unreadable(1, messageOf(cause));
  }
  const expanded = expansionExcess(value, maxNodes);
  if (expanded) return tooMuch('openapi', expanded);

  const lineOf = (path: KeyPath): number => lineAt(offsetOf(document, path));
  const findings = [
    ...referenceFindings(document, lineAt, partial),
    ...(partial ? [] : templateFindings(value.paths ?? {}, lineOf)),
  ];
  if (value.openapi === undefined && value.swagger === undefined)
    return { kind: 'openapi', schema: NO_SCHEMA, findings };
  return {
    kind: 'openapi',
    schema: SCHEMA,
    findings: [...findings, ...(await structureFindings(value, lineOf, partial))],
  };
}
