/** What the console shows of this mock. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../formats/errors.js';
import { isoDateTime } from '../../../formats/time.js';
import { withBreach } from '../../host/breach.js';
import type { Alteration, HookFile, MockContext, OverviewFeature, Service } from '../../host/definition.js';
import type { Store } from '../../host/store.js';
import { loadFiles } from './loading.js';
import { ALWAYS, type StoredRecord } from './model.js';
import type { Parts } from '../parts.js';
import type { Reason, Refusal } from './refusal.js';

const TRACK_LENGTH = 50;

const GROUPS = {
  pos: 'Position (pos)',
  noa: 'Notice of arrival (noa)',
  ian: 'Indicator (ian)',
  loa: 'Level of awareness (loa)',
};

const RULES: Partial<Record<Reason, string>> = {
  'no-credentials': 'Send credentials, or the cookie of a live session',
  'wrong-credentials': 'Send the credentials of a trusted system',
  'type-not-allowed': 'Use only the record types that the system is configured for',
  'not-the-provider': 'Change only your own records',
  'unknown-type': 'Name a known record type',
  'too-many-results': 'Keep a search within the limit on results',
  'bad-parameter': 'Give each parameter a valid value',
  'unknown-parameter': 'Use only the parameters that the interface defines',
  'missing-parameter': 'Give every required parameter',
  'impossible-box': 'Give a box four edges on the globe',
  'unknown-scope': 'Name a known scope',
  malformed: 'Send well-formed XML',
  'wrong-root': 'Send the document that the operation takes',
  invalid: 'Send valid records',
  'missing-id': 'Give every record an id',
  'no-records': 'Put at least one record in a batch',
  'too-many-records': 'Put at most 250 records in a batch',
  'wrong-count': 'Give the true number of records in pageElements',
  'no-positions': 'Put a position in an update',
  'no-certificate': 'Present a client certificate',
  'certificate-not-in-fabric': 'Present a certificate that is in the trust fabric',
  'cookie-of-another-system': "Return only the system's own cookie",
  'no-login': 'Log the user in first',
  'bad-signature': 'Sign the assertion validly',
  'signer-not-in-fabric': 'Sign with a key that is in the trust fabric',
  'signer-is-another-system': "Sign with the calling system's own key",
  'other-issuer': 'Name the calling system as the issuer',
  'has-subject': 'Put no Subject in an assertion',
  'has-authn-statement': 'Put no AuthnStatement in an assertion',
  'no-conditions': 'Give an assertion its Conditions',
  'too-early': 'Send an assertion only once it is valid',
  'too-late': 'Send an assertion before it expires',
  'not-one-restriction': 'Give an assertion exactly one AudienceRestriction',
  'wrong-audience': 'Name the service as the audience',
  'attribute-not-allowed': 'Assert only the attributes that the trust fabric allows the system',
  'not-a-consumer': 'Log users in only from a consumer system',
  'bad-assertion': 'Send a well-formed assertion',
};

/** A record may have gone since the client learnt of it, and a 5xx is the service's own trouble. */
function ruleBrokenBy({ reason, status }: Refusal): string | undefined {
  if (reason === 'no-such-record' || status >= 500) return undefined;
  return RULES[reason] ?? reason.replaceAll('-', ' ').replace(/^./, (first) => first.toUpperCase());
}

export const notingBreaches: Alteration<Parts> = (reference) => ({
  refuse: (refusal, call) => withBreach(reference.refuse(refusal, call), ruleBrokenBy(refusal), refusal.message),
});

function featureOf(store: Store, live: Parts, record: StoredRecord): OverviewFeature {
  const { type, entityId, recordId, title, access, expires, row } = record;
  const fixes = live.latestFixes(record, ALWAYS, TRACK_LENGTH);
  const places = fixes.flatMap(({ lat, lng, time }) => (lat === null || lng === null ? [] : [{ lat, lng, time }]));
  const track = places.map(({ lng, lat }) => [lng, lat]);
  const [latest] = places;
  const particulars = store.all<{ name: string; value: string }>(
    "SELECT name, value FROM terms WHERE record = ? AND typeof(value) = 'text' AND name <> 'VesselName'",
    row,
  );
  return {
    id: JSON.stringify([type, entityId, recordId]),
    title,
    group: GROUPS[type],
    details: [
      ['Position', latest ? `${latest.lat}, ${latest.lng}` : ''],
      ['Reported', latest ? isoDateTime(latest.time) : ''],
      ['Track', fixes.length === TRACK_LENGTH ? `The latest ${TRACK_LENGTH} positions are drawn` : ''],
      ['Record', recordId],
      ['Provider', entityId],
      ['Marked', [...access.policy.indicators, ...access.policy.nations].join(' ')],
      ['Expires', isoDateTime(expires)],
      ...particulars.map(({ name, value }): [string, string] => [name.replace(/^Vessel|Text$/g, ''), value]),
    ],
    geometries: [
      ...(track.length > 1 ? [{ type: 'LineString' as const, coordinates: track }] : []),
      { type: 'MultiPoint', coordinates: track.slice(0, 1) },
    ],
  };
}

/** Goes the way of `--load`, so that both take and refuse the same files. */
function publish(folder: string, live: Parts, { name, content }: HookFile, notes: string[]): void {
  const scratch = mkdtempSync(join(folder, 'upload-'));
  const path = join(scratch, 'upload.xml');
  const named = (line: string): string => line.split(path).join(name);
  try {
    writeFileSync(path, content);
    const report = loadFiles(live, [path]);
    if (report.refused.length > 0) throw new InputError(named(report.refused.join('\n')));
    notes.push(...(report.notes ?? []).map(named));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

export function overview({ store, folder }: MockContext, live: Parts): Pick<Service<Parts>, 'actions' | 'overview'> {
  return {
    actions: { publish: (file, notes) => publish(folder, live, file, notes) },

    overview(most) {
      const current = live.unexpired();
      const counted = store.get<{ total: number }>(
        `SELECT count(*) AS total FROM records WHERE ${current.sql}`,
        ...current.values,
      );
      const features = live.select(current, most).map((record) => featureOf(store, live, record));
      return { noun: 'record', total: counted?.total ?? 0, atSea: true, features };
    },
  };
}
