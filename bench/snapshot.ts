/** A snapshot of a million address points against ogr2ogr, and the check that snapshot + deltas = snapshot. */
import assert from 'node:assert/strict';
import { createWriteStream, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { withGeoPackage } from '../formats/geopackage/reader.js';
import { ADDRESS_LAYER, editInCopy, editInMock, fillStore } from './address-points.js';
import { duration, median, scaled, timed, whole } from './figures.js';
import { ask, send } from './http.js';
import { startMock } from './mock-process.js';
import { run, Workspace } from './processes.js';
import type { Comparison } from './replica-check.js';
import type { Options, Row } from './row.js';

const POINTS = 1_000_000;
const MOST_MEGABYTES = 512;
const LONGEST_WAIT_MS = 1000;
const PROBES_APART_MS = 50;
/** Ten times the points may take this many times as long. Growth with the square would take 100. */
const LINEAR = 15;
const CHECK = fileURLToPath(new URL('replica-check.js', import.meta.url));

interface Export {
  snapshot: string;
  deltas: string[];
  ms: number;
  peakMegabytes: number;
  /** Of the requests that were made meanwhile. */
  latencies: number[];
}

const pointsIn = (file: string): number => withGeoPackage(file, (gpkg) => gpkg.count(ADDRESS_LAYER));

async function download(url: string, file: string): Promise<string> {
  const response = await send(url, { agent: false });
  assert.equal(response.statusCode, 200);
  await pipeline(response, createWriteStream(file));
  return file;
}

async function latenciesDuring(work: Promise<unknown>, url: string): Promise<number[]> {
  const latencies: number[] = [];
  const finished = work.then(() => true);
  do {
    const { ms, result } = await timed(() => ask(`${url}/transactions`));
    assert.match(result, /"totalCount":1,/);
    latencies.push(ms);
  } while (!(await Promise.race([finished, pause(PROBES_APART_MS, false)])));
  return latencies;
}

async function exported(workspace: Workspace, count: number): Promise<Export> {
  const [data, files] = [workspace.folder(), workspace.folder()];
  fillStore(data, count);
  const mock = await startMock(workspace, 'nena', '--http', '--data', data);
  const url = `${mock.url}/snapshot?formatName=GeoPackage&transferCoding=identity`;
  const downloading = timed(() => download(url, join(files, 'snapshot.gpkg')));
  const [{ ms, result: snapshot }, latencies] = await Promise.all([
    downloading,
    latenciesDuring(downloading, mock.url),
  ]);
  const peakMegabytes = mock.memory().peak;
  assert.equal(pointsIn(snapshot), count);
  await editInMock(mock, files);
  const deltas = await Promise.all(
    [2, 3].map((id) => download(`${mock.url}/transactions/${id}`, join(files, `${id}.gpkg`))),
  );
  await mock.stop();
  rmSync(data, { recursive: true });
  return { snapshot, deltas, ms, peakMegabytes, latencies };
}

async function againstOgr2ogr(workspace: Workspace, ours: Export, count: number): Promise<Row> {
  const copy = join(workspace.folder(), 'copy.gpkg');
  const peer = await timed(() => run('ogr2ogr', ['-f', 'GPKG', copy, ours.snapshot, ADDRESS_LAYER.name]));
  assert.equal(pointsIn(copy), count);
  rmSync(copy);
  const longest = Math.max(...ours.latencies);
  return {
    work: `SIv2 snapshot of ${whole(count)} address points, made and downloaded`,
    ours:
      `${duration(ours.ms)}; ${whole(ours.peakMegabytes)} MB; ` +
      `other requests: median ${duration(median(ours.latencies))}, longest ${duration(longest)}`,
    peer: `ogr2ogr: ${duration(peer.ms)}`,
    target: `no slower; under ${MOST_MEGABYTES} MB; others answered within a second`,
    met: ours.ms <= peer.ms && ours.peakMegabytes < MOST_MEGABYTES && longest <= LONGEST_WAIT_MS,
  };
}

async function compared(workspace: Workspace, { snapshot, deltas }: Export): Promise<Comparison> {
  const folder = workspace.folder();
  const later = join(folder, 'later.gpkg');
  const edited = editInCopy(snapshot, later);
  const comparison = JSON.parse(await run(process.execPath, [CHECK, folder, snapshot, later, ...deltas])) as Comparison;
  assert.equal(comparison.differencesWithoutDeltas, edited);
  assert.deepEqual(comparison.differences, []);
  return comparison;
}

export function measure({ scale }: Options): Promise<Row[]> {
  const tenth = scaled(POINTS / 10, scale, 100);
  const count = tenth * 10;
  const figures = ({ ms, peakMegabytes }: Comparison): string => `${duration(ms)}; ${whole(peakMegabytes)} MB`;
  return Workspace.during(async (workspace) => {
    const small = await compared(workspace, await exported(workspace, tenth));
    const full = await exported(workspace, count);
    const snapshotRow = await againstOgr2ogr(workspace, full, count);
    const large = await compared(workspace, full);
    return [
      snapshotRow,
      {
        work: `Checking snapshot + deltas = snapshot at ${whole(count)} points`,
        ours: `${figures(large)} (${(large.ms / small.ms).toFixed(1)} times)`,
        peer: `${whole(tenth)} points: ${figures(small)}`,
        target: `linear (at most ${LINEAR} times); under ${MOST_MEGABYTES} MB`,
        met: large.ms <= LINEAR * small.ms && large.peakMegabytes < MOST_MEGABYTES,
      },
    ];
  });
}
