import { X509Certificate } from 'node:crypto';
import { readUserFile } from '../../formats/files.js';
import { credentialsRefused, firstContact, type Context, type Findings, type Reply } from '../harness/index.js';
import { TEST_FEATURES } from '../common/nena/effects.js';
import { learnData, type Known } from '../common/nena/known.js';
import { endsInVersion } from '../common/nena/versions.js';
import { DiscrepancyService } from './client.js';
import { FAULTY_UPLOADS } from './effects.js';
import { optionsOf } from './settings.js';

export interface Facts {
  prefix: string;
  /** The path of Versions. */
  versions: string;
  /** The agency that we report as. */
  agency: string;
  known: Known;
}

/** A server may hold the name in a report against the one in the certificate. */
function agencyOf(context: Context): string {
  const { agencyName } = optionsOf(context);
  const cert = context.target.tls?.cert;
  if (agencyName) return agencyName;
  const subject = cert ? new X509Certificate(readUserFile(cert)).subject : '';
  return /^CN=([\w-]+(?:\.[\w-]+)+)$/m.exec(subject)?.[1] ?? 'plumbline.example';
}

export async function probe(context: Context): Promise<Findings<Facts>> {
  const isVersioned = endsInVersion(context);
  const [likely, other] = isVersioned ? ['', 'v1/'] : ['v1/', ''];
  const answers = new Map<string, Reply>();
  // With no parameters, since an unknown report may be a 404 just as a wrong path is.
  const asking = (prefix: string) => async (): Promise<Reply> => {
    const reply = await new DiscrepancyService(context, prefix).ask('StatusUpdates', {});
    answers.set(prefix, reply);
    return reply;
  };
  const hasReports = async (prefix: string): Promise<boolean> =>
    (await context.http.get(`${prefix}Reports`)).status !== 404;
  await firstContact(context, [asking(likely), asking(other), () => context.http.get('Versions')]);

  const answering = [likely, other].find((each) => (answers.get(each)?.status ?? 404) !== 404);
  const prefix = answering ?? (!(await hasReports(likely)) && (await hasReports(other)) ? other : likely);
  const answer = answers.get(prefix);
  if (answer && [401, 403].includes(answer.status)) credentialsRefused(answer);
  const isAbove = isVersioned && prefix === '' && (await context.http.get('../Versions')).status !== 404;
  const versions = isAbove ? '../Versions' : 'Versions';

  // The data serves only as a model for what is planted.
  const known =
    context.mayCause(TEST_FEATURES) || context.mayCause(FAULTY_UPLOADS)
      ? await learnData(context)
      : { layers: {}, note: '' };
  const agency = agencyOf(context);
  const notes = [`Test reports come from the agency ${agency}. options.agencyName sets that.`, known.note];
  return { facts: { prefix, versions, agency, known }, notes: notes.filter(Boolean) };
}
