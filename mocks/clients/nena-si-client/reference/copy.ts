/** The client's copy of the data. To stay short, it keeps only the number of each address point. */
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipParts } from '../../../../formats/containers/zip.js';
import type { Feature } from '../../../../formats/geopackage/model.js';
import { isGeoPackage, withGeoPackage } from '../../../../formats/geopackage/reader.js';

export interface CopyParts {
  /** Applies a GeoPackage, or a zip of them: the delta of those transactions, or with none a snapshot. */
  apply(body: Buffer, ...ids: string[]): Promise<void>;
  change(addresses: Map<string, unknown>, feature: Feature['properties']): void;
  report(): object;
}

export function copy(live: CopyParts): CopyParts {
  const addresses = new Map<string, unknown>();
  const applied: string[] = [];

  function read(file: string): void {
    withGeoPackage(file, (gpkg) => {
      for (const layer of gpkg.layers.filter(({ name }) => name === 'SiteStructureAddressPoint'))
        for (const { properties } of gpkg.features(layer)) live.change(addresses, properties);
    });
  }

  async function readZip(file: string): Promise<void> {
    for await (const part of zipParts(file)) {
      await writeFile(`${file}.gpkg`, part.content());
      read(`${file}.gpkg`);
    }
  }

  return {
    async apply(body, ...ids) {
      const folder = await mkdtemp(join(tmpdir(), 'plumbline-si-client-'));
      try {
        const file = join(folder, 'download');
        await writeFile(file, body);
        if (ids.length === 0) addresses.clear();
        if (isGeoPackage(body)) read(file);
        else await readZip(file);
        applied.push(...ids);
      } finally {
        await rm(folder, { recursive: true, force: true });
      }
    },

    change(known, { NGUID, Add_Number, TransactionType }) {
      if (TransactionType === 'Delete') known.delete(String(NGUID));
      else known.set(String(NGUID), Add_Number);
    },

    report: () => ({ applied, addresses: Object.fromEntries(addresses) }),
  };
}
