/** What the console shows of this mock. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../formats/errors.js';
import { isoDateTime } from '../../../formats/time.js';
import type { HookFile, MockContext, OverviewFeature, Service } from '../../host/definition.js';
import type { Core } from './index.js';
import { loadFiles } from './loading.js';
import { ALWAYS, type StoredRecord } from './model.js';

const TRACK_LENGTH = 50;

const GROUPS = {
  pos: 'Position (pos)',
  noa: 'Notice of arrival (noa)',
  ian: 'Indicator (ian)',
  loa: 'Level of awareness (loa)',
};

function featureOf(core: Core, record: StoredRecord): OverviewFeature {
  const { type, entityId, recordId, title, access, expires, row } = record;
  const fixes = core.repository.latestFixes(record, ALWAYS, TRACK_LENGTH);
  const places = fixes.flatMap(({ lat, lng, time }) => (lat === null || lng === null ? [] : [{ lat, lng, time }]));
  const track = places.map(({ lng, lat }) => [lng, lat]);
  const [latest] = places;
  const particulars = core.store.all<{ name: string; value: string }>(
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
function publish(folder: string, core: Core, { name, content }: HookFile, notes: string[]): void {
  const scratch = mkdtempSync(join(folder, 'upload-'));
  const path = join(scratch, 'upload.xml');
  const named = (line: string): string => line.split(path).join(name);
  try {
    writeFileSync(path, content);
    const report = loadFiles(core, [path]);
    if (report.refused.length > 0) throw new InputError(named(report.refused.join('\n')));
    notes.push(...(report.notes ?? []).map(named));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

export function overview({ folder }: MockContext, core: Core): Pick<Service, 'actions' | 'overview'> {
  return {
    actions: { publish: (file, notes) => publish(folder, core, file, notes) },

    overview(most) {
      const current = core.repository.unexpired();
      const counted = core.store.get<{ total: number }>(
        `SELECT count(*) AS total FROM records WHERE ${current.sql}`,
        ...current.values,
      );
      const features = core.repository.select(current, most).map((record) => featureOf(core, record));
      return { noun: 'record', total: counted?.total ?? 0, atSea: true, features };
    },
  };
}
