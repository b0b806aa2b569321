/** Sends test features to the hook, and keeps those that the target may hold on the clean-up record. */
import type { Feature, Layer } from '../../../formats/geopackage/model.js';
import { writeGeoPackage } from '../../../formats/geopackage/writer.js';
import { DAY } from '../../../formats/time.js';
import { defineRemover, Untested, type Context, type Effect, type Recorded } from '../../harness/index.js';

/** A feature as the hook is sent it. */
export interface Upload {
  nguid: string;
  layer: Layer;
  feature: Feature;
}

/** As the record holds them. A geometry is a GeoPackage blob in base64. */
interface StoredTable {
  layer: Layer;
  features: { properties: Feature['properties']; geometry?: string }[];
}

/** Outlasts a whole run, with all that its checks add to the target's clock. */
const LIFETIME = 7 * DAY;

/** The `Expire` of a test feature. It is a midnight, so that features which fit together also end together. */
export function expiryAfter(instant: number): string {
  return new Date(Math.ceil((instant + LIFETIME) / DAY) * DAY).toISOString();
}

function stored(uploads: readonly Upload[]): StoredTable[] {
  const tables = new Map<string, StoredTable>();
  for (const { layer, feature } of uploads) {
    const table = tables.get(layer.name) ?? { layer, features: [] };
    table.features.push({ properties: feature.properties, geometry: feature.geometry?.toString('base64') });
    tables.set(layer.name, table);
  }
  return [...tables.values()];
}

function packaged(context: Context, tables: readonly StoredTable[]): string {
  const file = context.scratchFile(`${context.unique()}.gpkg`);
  const restored = ({ properties, geometry }: StoredTable['features'][number]): Feature => ({
    properties,
    geometry: geometry === undefined ? undefined : Buffer.from(geometry, 'base64'),
  });
  writeGeoPackage(
    file,
    tables.map(({ layer, features }) => ({ layer, features: features.map(restored) })),
  );
  return file;
}

const featuresRemover = defineRemover<StoredTable[]>({
  kind: 'nena-features',
  remove: (context, tables) => context.hook('delete', packaged(context, tables)),
});

/** What is still there when the check ends is removed in one run of the hook. */
export class Uploads {
  private readonly context: Context;
  private readonly effect: Effect;
  private readonly live = new Map<string, Upload>();
  private entry: Recorded<StoredTable[]> | undefined;

  constructor(context: Context, effect: Effect) {
    this.context = context;
    this.effect = effect;
  }

  /** Ends the check as untested unless it may publish. Call it before costly set-up. */
  require(): void {
    this.context.requireHook('publish');
    this.context.causes(this.effect);
  }

  /** Inserts them, or updates them by NGUID, as one transaction. */
  async publish(uploads: readonly Upload[]): Promise<void> {
    const { context, live } = this;
    this.require();
    const file = packaged(context, stored(uploads));
    const added = uploads.filter(({ nguid }) => !live.has(nguid));
    for (const upload of uploads) live.set(upload.nguid, upload);
    this.writeDown();
    await context.hook('publish', file).catch((error: unknown) => {
      if (error instanceof Untested) this.forget(added);
      throw error;
    });
  }

  async remove(uploads: readonly Upload[]): Promise<void> {
    await featuresRemover.remove(this.context, stored(uploads), () => undefined);
    this.forget(uploads);
  }

  /** For features that the target is known not to hold. */
  private forget(features: readonly { nguid: string }[]): void {
    for (const { nguid } of features) this.live.delete(nguid);
    this.writeDown();
  }

  private writeDown(): void {
    const { context } = this;
    const tables = stored([...this.live.values()]);
    if (tables.length === 0) {
      this.entry?.forget();
      this.entry = undefined;
    } else if (this.entry) this.entry.update(tables);
    else {
      const what = `test features with ${context.unique().replace(/[^-]+$/, '')} in their NGUID`;
      this.entry = context.cleanup.record(what, featuresRemover, tables);
    }
  }
}
