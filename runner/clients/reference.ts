import { performTask } from '../../mocks/clients/perform.js';
import { findVariantsOf, variantNotes, type VariantSelection } from '../../mocks/host/selection.js';
import { loadClient } from '../catalogue.js';

/** Runs a suite's reference client on the task that this process's environment names. */
export async function runReferenceClient(suite: string, variants: VariantSelection): Promise<void> {
  const client = await loadClient(suite);
  const found = await findVariantsOf(`The ${suite} client`, client, variants);
  for (const note of variantNotes(found, variants)) console.error(note);
  const done = new AbortController();
  try {
    await performTask(suite, client, variants, process.env, done.signal);
  } finally {
    done.abort();
  }
}
