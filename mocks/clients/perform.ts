/** How a reference client takes its task from the environment and hands back its result. */
import { InputError, messageOf } from '../../formats/errors.js';
import { readUserFile, writeAtomically } from '../../formats/files.js';
import { boundedJson } from '../../formats/limits/json.js';
import { Parts } from '../host/parts.js';
import { findVariantsOf, type VariantSelection } from '../host/selection.js';
import type { ClientDefinition, ClientSettings, ScenarioFile } from './definition.js';

export type Environment = Record<string, string | undefined>;

function variable(environment: Environment, name: string): string {
  const value = environment[name];
  if (value) return value;
  throw new InputError(`${name} is not set. "plumbline run SUITE -- COMMAND" sets it, and --wait prints it.`);
}

const readJson = <T>(file: string, what: string): T => boundedJson(readUserFile(file, what).toString()) as T;

export async function performTask(
  suite: string,
  client: ClientDefinition,
  selection: VariantSelection,
  environment: Environment,
  signal: AbortSignal,
): Promise<void> {
  const variants = await findVariantsOf(`The ${suite} client`, client, selection);
  const root = new URL(variable(environment, 'PLUMBLINE_TARGET').replace(/\/*$/, '/'));
  const scenario = readJson<ScenarioFile>(variable(environment, 'PLUMBLINE_SCENARIO'), 'scenario');
  if (scenario.suite !== suite) throw new InputError(`The scenario is one of ${scenario.suite}, not of ${suite}.`);
  const { targets } = readJson<{ targets: Record<string, ClientSettings | undefined> }>(
    variable(environment, 'PLUMBLINE_CONFIG'),
    'configuration',
  );

  const { profile, task, data, resultFile } = scenario;
  const parts = new Parts();
  const perform = client.reference({ root, settings: targets[suite] ?? {}, profile, task, data, signal }, parts);
  parts.change(variants);
  const report = (result: object): void => writeAtomically(resultFile, JSON.stringify(result));
  try {
    report(await perform());
  } catch (error) {
    if (!signal.aborted) report({ gaveUp: messageOf(error) }); // So that a run with --wait need not wait for silence.
    throw error;
  }
}
