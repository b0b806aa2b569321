import type { Variant } from '../host/variant.js';
import type { Parts } from '../host/parts.js';

/** The client's entry in the file that `PLUMBLINE_CONFIG` names. Certificates and keys are paths of PEM files. */
export interface ClientSettings {
  headers?: Record<string, string>;
  entityId?: string;
  tls?: { ca?: string; cert?: string; key?: string };
  listen?: { cert?: string; key?: string };
  options?: Record<string, unknown>;
}

/** The file that `PLUMBLINE_SCENARIO` names. */
export interface ScenarioFile<Data = unknown> {
  format: 1;
  suite: string;
  scenario: string;
  profile: string;
  description: string;
  task: string;
  data: Data;
  /** Where the client writes its result, as a JSON object. */
  resultFile: string;
}

/** All that a client is told. */
export interface Job<Data = unknown> extends Pick<ScenarioFile<Data>, 'profile' | 'task' | 'data'> {
  /** The service root, with a final slash. */
  root: URL;
  settings: ClientSettings;
  /** Aborted when the client is to stop. It must then leave no timer or socket behind. */
  signal: AbortSignal;
}

/** A reference client. Like a mock, it is made of classes whose methods its faults and dialects replace. */
export interface ClientDefinition<Data = unknown> {
  /** Adds the client's objects to `parts`. Returns what carries out the task, whose result goes into the result file. */
  reference(job: Job<Data>, parts: Parts): () => Promise<object>;
  variants(): Promise<readonly Variant[]>;
}

/** Hides the type of the task's data, which only the client needs. */
export function defineClient<Data>(definition: ClientDefinition<Data>): ClientDefinition {
  return definition;
}
