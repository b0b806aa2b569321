/** Geocoding among a million addresses, against the same among a tenth as many. */
import assert from 'node:assert/strict';
import { Agent } from 'node:http';
import { encodeGeometry } from '../formats/geopackage/geometry.js';
import type { Feature } from '../formats/geopackage/model.js';
import { readPidfLo, writePidfLo, type Location } from '../formats/pidf-lo/index.js';
import { expectedAddress } from '../suites/common/nena/civic.js';
import { parseXml } from '../formats/xml/index.js';
import { fillStore } from './address-points.js';
import { duration, median, scaled, timed, whole } from './figures.js';
import { ask } from './http.js';
import { startMock } from './mock-process.js';
import { Workspace } from './processes.js';
import type { Options, Row } from './row.js';

const POINTS = 1_000_000;
const QUERIES = 1000;
const ROUNDS = 5;
const MOST_GROWTH = 2;
const [HOUSES, STREETS, TOWNS_IN_A_ROW] = [100, 100, 10];
/** Every town has these streets, with the same numbers. Its others are its own. */
const COMMON = ['Main', 'Church', 'Mill', 'Park', 'School'];
const SYLLABLES = 'al ber cor den el far glen hol kin lor'.split(' ');
/** A prime, so that the queries are spread over all towns, streets and houses. */
const STRIDE = 104_729;

function nameOf(number: number): string {
  const name = String(number).replace(/\d/g, (digit) => SYLLABLES[Number(digit)] ?? '');
  return name.charAt(0).toUpperCase() + name.slice(1);
}

function addressAt(index: number): Feature['properties'] & { Longitude: number; Latitude: number } {
  const [house, road] = [index % HOUSES, Math.floor(index / HOUSES)];
  const [street, town] = [road % STREETS, Math.floor(road / STREETS)];
  return {
    DiscrpAgID: 'bench.example',
    DateUpdate: '2025-06-02T14:30:00.000Z',
    NGUID: `urn:emergency:uid:gis:SSAP:${index}:bench.example`,
    Country: 'US',
    A1: 'VT',
    A3: `${nameOf(town)}ton`,
    St_Name: COMMON[street] ?? nameOf(road),
    St_PosTyp: 'Street',
    Add_Number: 100 + house,
    Longitude: Number((-73 + (town % TOWNS_IN_A_ROW) * 0.05 + house * 0.0003).toFixed(7)),
    Latitude: Number((43 + Math.floor(town / TOWNS_IN_A_ROW) * 0.1 + street * 0.0009).toFixed(7)),
  };
}

function* addresses(count: number): Iterable<Feature> {
  for (let index = 0; index < count; index++) {
    const properties = addressAt(index);
    yield {
      properties,
      geometry: encodeGeometry({ type: 'Point', coordinates: [properties.Longitude, properties.Latitude] }),
    };
  }
}

type Operation = 'Geocode' | 'ReverseGeocode';

/** The mean time of one request. No address is asked for twice, and every answer is checked. */
async function round(url: string, count: number, operation: Operation, from: number, queries: number): Promise<number> {
  const agent = new Agent({ keepAlive: true });
  let total = 0;
  for (let query = from; query < from + queries; query++) {
    const fields = addressAt((query * STRIDE) % count);
    const civic: Location = { civic: expectedAddress(fields) };
    const point: Location = { shape: { type: 'Point', centre: [fields.Longitude, fields.Latitude] } };
    const [input, expected] = operation === 'Geocode' ? [civic, point] : [point, civic];
    const body = JSON.stringify(writePidfLo({ locations: [input] }));
    const call = { method: 'POST', agent, body, headers: { 'Content-Type': 'application/json' } };
    const { ms, result } = await timed(() => ask(`${url}/Gcs/v1/${operation}`, call));
    assert.deepEqual(readPidfLo(parseXml(result).text).locations, [
      { holder: 'tuple', method: 'Derived', ...expected },
    ]);
    total += ms;
  }
  agent.destroy();
  return total / queries;
}

export function measure({ scale }: Options): Promise<Row[]> {
  const queries = scaled(QUERIES, scale, 20);
  return Workspace.during(async (workspace) => {
    const mocks = [];
    for (const count of [scaled(POINTS / 10, scale, 100), scaled(POINTS, scale, 1000)]) {
      const data = workspace.folder();
      fillStore(data, count, addresses(count));
      mocks.push({ count, url: (await startMock(workspace, 'nena', '--http', '--data', data)).url });
    }
    const rows: Row[] = [];
    for (const operation of ['Geocode', 'ReverseGeocode'] as const) {
      const times = mocks.map((): number[] => []);
      // The two take turns, so that a busy moment slows both. The first round warms them up.
      for (let turn = 0; turn <= ROUNDS; turn++)
        for (const [place, { url, count }] of mocks.entries())
          times[place]?.push(await round(url, count, operation, turn * queries, queries));
      const [small = NaN, large = NaN] = times.map((all) => median(all.slice(1)));
      const [few, many] = mocks.map(({ count }) => whole(count));
      rows.push({
        work: `${operation} among ${many} addresses`,
        ours: `${duration(large)} a request, ${(large / small).toFixed(2)} times that among ${few}`,
        peer: 'none',
        target: `at most ${MOST_GROWTH} times`,
        met: large <= MOST_GROWTH * small,
      });
    }
    return rows;
  });
}
