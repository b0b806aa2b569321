/** A remover's data may hold our endpoint's URL. A secret query in that stays out of the record, and comes from the settings. */
import { InputError } from '../../formats/errors.js';
import { urlSecrets } from '../../formats/url-secrets.js';
import type { Target } from './target.js';

const MARK = '?[query of listen.url]';

/** As it reads within JSON. */
function secretQueryOf({ listen }: Target): string | undefined {
  const query = URL.parse(listen?.url ?? '')?.search.replace(/\/+$/, '');
  return query && urlSecrets(query).parameters.length > 0 ? JSON.stringify(query).slice(1, -1) : undefined;
}

export function dataToStore(data: unknown, target: Target): unknown {
  const query = secretQueryOf(target);
  return query && data !== undefined ? JSON.parse(JSON.stringify(data).replaceAll(query, MARK)) : data;
}

/** Through JSON, so that every run tries what `clean` would be given. */
export function dataToUse(data: unknown, target: Target): unknown {
  const restore = (): string => {
    const query = secretQueryOf(target);
    if (!query) throw new InputError("needs the run's listen URL, with its query: set listen.url");
    return query;
  };
  return JSON.parse(JSON.stringify(data ?? null).replaceAll(MARK, restore));
}
