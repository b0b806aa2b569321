import { getNodeValue, type Node } from 'jsonc-parser';
import { keyPathOf, offsetAt, parseJson, repeatedKeys, type KeyPath } from '../json.js';
import { PROFILES, spatialInterface, type Profile } from '../nena/api.js';
import { lineFinder } from '../text.js';
import { isObject } from '../values.js';
import {
  error,
  NO_SCHEMA,
  tooMuch,
  warning,
  unknownKind,
  type Finding,
  type Judgement,
  type JudgeOptions,
} from './finding.js';

type Body = Record<string, unknown>;
type LineOf = (path: KeyPath) => number;

/** A body is known by any one of its members, so that one that lacks the others is still judged. The first fit wins. */
const KINDS: [kind: string, schema: string, members: RegExp][] = [
  ['si-versions', 'Versions', /^(versions|fingerprint)$/],
  ['si-transactions', 'TransactionPage', /^transactions$/],
  ['si-formats', 'FormatPage', /^formats$/],
  ['si-transfer-codings', 'CodingPage', /^transferCodings$/],
  ['si-transaction', 'Transaction', /^(transactionDate|modifiedItems)$/],
  ['si-notification', 'Notification', /^(transactionId|operationsCount)$/],
  ['si-format', 'Format', /^(mediaType|mimeType)$/],
  ['si-subscriber', 'Subscriber', /^(url|expires)$/],
];
const NOTIFICATION = KINDS[5] as (typeof KINDS)[number];

function kindOf(value: unknown): (typeof KINDS)[number] | undefined {
  if (!isObject(value)) return Array.isArray(value) ? NOTIFICATION : undefined;
  const keys = Object.keys(value);
  return (
    KINDS.find(([, , members]) => keys.some((key) => members.test(key))) ??
    ('id' in value && 'count' in value ? NOTIFICATION : undefined)
  );
}

/** What a schema cannot say of a page. */
function pageFindings(page: Body, lineOf: LineOf): Finding[] {
  const member = ['transactions', 'formats', 'transferCodings'].find((name) => Array.isArray(page[name]));
  if (!member) return [];
  const items = page[member] as unknown[];
  const { count, totalCount } = page;
  const findings: Finding[] = [];
  if (typeof count === 'number' && count !== items.length) {
    findings.push(
      error(
        'si-count',
        lineOf(['count']),
        `count is ${count}, but ${member} has ${items.length}.`,
        'count is the length of this page.',
      ),
    );
  }
  if (typeof totalCount === 'number' && totalCount < items.length) {
    findings.push(
      error(
        'si-count',
        lineOf(['totalCount']),
        `totalCount is ${totalCount}, less than this page alone.`,
        'totalCount covers all pages.',
      ),
    );
  }
  const ids = member === 'transactions' ? items.map((item) => (isObject(item) ? String(item.id) : '')) : [];
  if (!ids.every((id) => /^\d+$/.test(id))) return findings;
  for (const [index, id] of ids.entries()) {
    const earlier = ids[index - 1];
    if (earlier === undefined || BigInt(id) > BigInt(earlier)) continue;
    findings.push(
      error(
        'si-order',
        lineOf([member, index, 'id']),
        `The id ${id} comes after ${earlier}.`,
        'Identifiers are unique and rise as numbers.',
      ),
    );
  }
  return findings;
}

/** The two profiles differ, so a body is held against the one that it fits best. */
async function schemaFindings(
  schema: string,
  value: unknown,
  lineOf: LineOf,
  partial = false,
): Promise<{ profile: Profile; findings: Finding[] }> {
  const candidates = [];
  for (const profile of schema === 'CodingPage' ? (['prose'] as const) : PROFILES) {
    const departures = (await spatialInterface(profile))
      .departures(schema, value)
      .filter(({ keyword }) => !partial || keyword !== 'required');
    const findings = departures.map(({ pointer, message }) =>
      error('json-schema', lineOf(keyPathOf(pointer)), `${message}.`, `It was held against the ${profile} profile.`),
    );
    candidates.push({ profile, findings });
  }
  return candidates.reduce((best, each) => (each.findings.length < best.findings.length ? each : best));
}

async function judgeTree(tree: Node, text: string, options: JudgeOptions): Promise<Judgement> {
  const value: unknown = getNodeValue(tree);
  if (isObject(value) && ('openapi' in value || 'swagger' in value))
    return (await import('./openapi.js')).judgeOpenApi(text, options);
  const [kind, schema] = kindOf(value) ?? [];
  if (!kind || !schema) return unknownKind('This JSON is neither a Spatial Interface body nor an OpenAPI document.');

  const lineAt = lineFinder(text);
  const lineOf: LineOf = (path) => lineAt(offsetAt(tree, path));
  const { profile, findings } = await schemaFindings(schema, value, lineOf, options.partial);
  const repeats = repeatedKeys(tree).map(({ offset, message }) =>
    warning('json-repeated-key', lineAt(offset), `Here ${message}.`, 'Readers differ in which one they keep.'),
  );
  const beyond = isObject(value) && !options.partial ? pageFindings(value, lineOf) : [];
  return {
    kind,
    schema: { source: 'own', name: `nena/si-${profile}.openapi.json` },
    findings: [...findings, ...repeats, ...beyond],
  };
}

export async function judgeJson(text: string, options: JudgeOptions): Promise<Judgement> {
  const parsed = parseJson(text, { disallowComments: true }, options.maxNodes);
  if ('tree' in parsed) return judgeTree(parsed.tree, text, options);
  const { offset, message, excess } = parsed.problem;
  if (excess && excess.limit !== 'depth') return tooMuch('json', excess);
  return {
    kind: 'json',
    schema: NO_SCHEMA,
    findings: [error('json-syntax', lineFinder(text)(offset), `Not valid JSON: ${message}.`)],
  };
}
