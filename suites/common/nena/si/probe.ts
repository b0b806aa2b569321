import { InputError } from '../../../../formats/errors.js';
import { readUserFile } from '../../../../formats/files.js';
import type { Profile } from '../../../../formats/nena/api.js';
import {
  credentialsRefused,
  firstContact,
  quietly,
  statusMatches,
  type Context,
  type Findings,
  type Reply,
} from '../../../harness/index.js';
import { SpatialInterface, type Addressing } from './client.js';
import type { Survey } from './findings.js';
import { OPERATIONS } from './marker.js';
import { optionsOf } from './settings.js';
import { survey } from './survey.js';

export interface Facts extends Addressing {
  survey: Survey;
}

const PREFIXES: Record<Profile, [string, string]> = { prose: ['', 'v1/'], openapi: ['v1/', ''] };

/** The two texts differ in what a Transaction holds, and failing that, in which operations exist. */
async function detectProfile(context: Context, prefix: string, list: Reply | undefined): Promise<Profile> {
  const text = list?.status === 200 ? list.text() : '';
  if (text.includes('"operationsCount"') !== text.includes('"modifiedItems"'))
    return text.includes('"modifiedItems"') ? 'openapi' : 'prose';
  const codings = await quietly(() => context.http.get(`${prefix}formats/transferCodings`));
  return codings?.status === 200 || prefix === '' ? 'prose' : 'openapi';
}

/** Makes first contact, and finds which text the target follows. */
export async function address(context: Context): Promise<Addressing> {
  const chosen = context.target.profile as Profile | undefined;
  const prefixes = PREFIXES[chosen ?? 'prose'];
  const answers = new Map<string, Reply>();
  const listing = (prefix: string) => async (): Promise<Reply> => {
    const reply = await context.http.get(`${prefix}transactions`, { limit: 1 });
    answers.set(prefix, reply);
    return reply;
  };
  await firstContact(context, [...prefixes.map(listing), () => context.http.get('Versions')]);

  const [usual] = prefixes;
  const answering = (test: (status: number) => boolean): string | undefined =>
    prefixes.find((each) => test(answers.get(each)?.status ?? 404));
  const prefix = answering((status) => status === 200) ?? answering((status) => status !== 404) ?? usual;
  const list = answers.get(prefix);
  if (list && statusMatches(list.status, 401, 403)) credentialsRefused(list);
  return { profile: chosen ?? (await detectProfile(context, prefix, list)), prefix };
}

export async function probe(context: Context): Promise<Findings<Facts>> {
  const { pca, markerCodes } = optionsOf(context);
  if (markerCodes && new Set(Object.values(markerCodes).map(String)).size < OPERATIONS.length)
    throw new InputError('options.markerCodes gives two operations the same code.');
  if (pca) readUserFile(pca, 'PCA certificate');
  const addressing = await address(context);
  const { profile } = addressing;
  const facts = {
    ...addressing,
    survey: await survey(context, new SpatialInterface(context, context.http, addressing)),
  };
  return {
    facts,
    profile,
    notes: context.target.profile ? [] : [`The target follows the ${profile} profile. --profile overrides that.`],
  };
}
