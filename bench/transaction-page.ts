/** The page of 20 transactions, and `wrk` asking for it. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sampleAddressPoint } from '../fixtures/nena/county.js';
import { writeGeoPackage } from '../formats/geopackage/writer.js';
import { ask } from './http.js';
import { startMock, type MockProcess } from './mock-process.js';
import { run, type Workspace } from './processes.js';

const PAGE_SIZE = 20;
export const PAGE_PATH = `/transactions?limit=${PAGE_SIZE}`;

/** Has wrk compare every answer with the expected one. */
const SCRIPT = `
local thread
function setup(only) thread = only end
function init(args) expected = args[1]; wrong = 0 end
function response(status, headers, body)
  if status ~= 200 or body ~= expected then wrong = wrong + 1 end
end
function done(summary)
  local lost = summary.errors.connect + summary.errors.read + summary.errors.write
  print(string.format('{"requests":%d,"microseconds":%d,"wrong":%d,"lost":%d}',
    summary.requests, summary.duration, thread:get("wrong"), lost))
end`;

export interface Load {
  requests: number;
  perSecond: number;
}

export async function nenaWithAFullPage(workspace: Workspace): Promise<{ mock: MockProcess; page: string }> {
  const mock = await startMock(workspace, 'nena', '--http');
  const upload = join(workspace.folder(), 'address.gpkg');
  const { layer, feature } = sampleAddressPoint();
  writeGeoPackage(upload, [{ layer, features: [feature] }]);
  for (let count = 0; count < PAGE_SIZE; count++) await mock.act('publish', upload);
  const page = await ask(`${mock.url}${PAGE_PATH}`);
  assert.equal((JSON.parse(page) as { transactions: unknown[] }).transactions.length, PAGE_SIZE);
  return { mock, page };
}

export async function underLoad(workspace: Workspace, origin: string, page: string, seconds: number): Promise<Load> {
  const script = join(workspace.folder(), 'compare.lua');
  writeFileSync(script, SCRIPT);
  const output = await run('wrk', ['-t1', '-c16', `-d${seconds}s`, '-s', script, `${origin}${PAGE_PATH}`, '--', page]);
  const summary = output.slice(output.lastIndexOf('{'));
  const { requests, microseconds, ...failures } = JSON.parse(summary) as { requests: number; microseconds: number };
  assert.deepEqual(failures, { wrong: 0, lost: 0 });
  return { requests, perSecond: (requests * 1e6) / microseconds };
}
