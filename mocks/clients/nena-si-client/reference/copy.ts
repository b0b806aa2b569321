/** The client's copy of the data. To stay short, it keeps only the number of each address point. */
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipParts } from '../../../../formats/containers/zip.js';
import type { Feature } from '../../../../formats/geopackage/model.js';
import { isGeoPackage, withGeoPackage } from '../../../../formats/geopackage/reader.js';

export class Copy {
  private readonly addresses = new Map<string, unknown>();
  private readonly applied: string[] = [];

  /** Applies a GeoPackage, or a zip of them: the delta of those transactions, or with none a snapshot. */
  async apply(body: Buffer, ...ids: string[]): Promise<void> {
    const folder = await mkdtemp(join(tmpdir(), 'plumbline-si-client-'));
    try {
      const file = join(folder, 'download');
      await writeFile(file, body);
      if (ids.length === 0) this.addresses.clear();
      if (isGeoPackage(body)) this.#read(file);
      else await this.#readZip(file);
      this.applied.push(...ids);
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  change(known: Map<string, unknown>, { NGUID, Add_Number, TransactionType }: Feature['properties']): void {
    if (TransactionType === 'Delete') known.delete(String(NGUID));
    else known.set(String(NGUID), Add_Number);
  }

  report(): object {
    return { applied: this.applied, addresses: Object.fromEntries(this.addresses) };
  }

  #read(file: string): void {
    withGeoPackage(file, (gpkg) => {
      for (const layer of gpkg.layers.filter(({ name }) => name === 'SiteStructureAddressPoint'))
        for (const { properties } of gpkg.features(layer)) this.change(this.addresses, properties);
    });
  }

  async #readZip(file: string): Promise<void> {
    for await (const part of zipParts(file)) {
      await writeFile(`${file}.gpkg`, part.content());
      this.#read(`${file}.gpkg`);
    }
  }
}
