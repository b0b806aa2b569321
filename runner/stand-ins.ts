/** What a run judged against our own schemas, in place of official ones. */
import { STAND_IN_NAMESPACES } from '../formats/mise/namespaces.js';
import type { CheckResult } from '../suites/harness/outcome.js';
import type { TargetRecord } from './ledger.js';

export interface StandIn {
  suite: string;
  /** A path below schemas/, or the name of a format that was judged by our rules alone. */
  name: string;
  description: string;
}

const OFFICIAL = '--schemas names a folder of official ones';
const DESCRIPTIONS: [RegExp, string][] = [
  [/^s124\/dataset-/, `datasets were judged by our own, more lenient XSD (${OFFICIAL})`],
  [/^s124\/message/, 'message envelopes were judged by our own XSD'],
  [/^mise\/position/, 'Position records were judged by our own XSD'],
  [/\.openapi\.json$/, 'JSON messages were judged by our own OpenAPI document'],
  [/^PIDF-LO$/, `locations were judged by our own rules, with no XSD (${OFFICIAL})`],
];

function descriptionOf(name: string): string {
  return DESCRIPTIONS.find(([pattern]) => pattern.test(name))?.[1] ?? 'messages were judged by our own schema';
}

/** MISE's `options.standIns` applies to each type for which the user gave no sample. */
function recordStandIns({ id: suite, configuration }: TargetRecord): StandIn[] {
  const { options } = configuration as { options?: { standIns?: boolean; samples?: Record<string, unknown> } };
  return Object.keys(STAND_IN_NAMESPACES)
    .filter((type) => options?.standIns && !options.samples?.[type])
    .map((type) => ({
      suite,
      name: `mise/${type}-stand-in.xsd`,
      description: 'test records of these types follow our stand-in schemas (options.standIns)',
    }));
}

export function standInsOf(targets: readonly TargetRecord[], checks: readonly CheckResult[]): StandIn[] {
  return targets.flatMap((target) => {
    const suite = target.id;
    const names = new Set(checks.flatMap((check) => (check.suite === suite ? (check.standIns ?? []) : [])));
    const schemas = [...names].sort().map((name) => ({ suite, name, description: descriptionOf(name) }));
    return [...recordStandIns(target), ...schemas];
  });
}
