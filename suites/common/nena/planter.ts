import type { Position } from 'geojson';
import { sampleCounty } from '../../../fixtures/nena/county.js';
import { encodeGeometry, positionsOf } from '../../../formats/geopackage/geometry.js';
import type { Feature, Geometry, Layer } from '../../../formats/geopackage/model.js';
import { ADDRESSES, standardLayer } from '../../../formats/nena/layers.js';
import type { Context, Effect } from '../../harness/index.js';
import type { Fields } from './data-options.js';
import { TEST_FEATURES } from './effects.js';
import { columnOf, featuresOf, type Known, type KnownFeature } from './known.js';
import { testNguid } from './si/test-features.js';
import { expiryAfter, Uploads, type Upload } from './uploads.js';

/** What places a feature in its agency's area. A planted feature keeps these from its model, and no other field. */
const KEPT =
  /^(DiscrpAgID|Country|A[1-5]|AddCode|ESN|MSAGComm|LCo?u?ntyID|Post_?Co(de|mm)|Agency_ID|AVcard_URI)(_[LR])?$/;

function sampleFields(layer: string): Fields {
  const own = sampleCounty().find((each) => each.layer.name === layer)?.features[0]?.properties ?? {};
  return Object.fromEntries(Object.entries(own).filter(([, value]) => value !== null)) as Fields;
}

/** A single shape, where the layer is declared to hold multiple ones. */
function fitted(geometry: Geometry, { geometry: column }: Layer): Geometry {
  if (!/^multi/i.test(column?.type ?? '') || !('coordinates' in geometry) || geometry.type.startsWith('Multi'))
    return geometry;
  return { type: `Multi${geometry.type}`, coordinates: [geometry.coordinates] } as Geometry;
}

/** Puts features into the target through the hook. It touches only those that it made, and removes them at the end. */
export class Planter {
  private readonly context: Context;
  private readonly known: Known;
  private readonly uploads: Uploads;
  private readonly expiry: string;

  /** `effect` is what its features amount to for the target's operator. */
  constructor(context: Context, known: Known, effect: Effect = TEST_FEATURES) {
    this.context = context;
    this.known = known;
    this.uploads = new Uploads(context, effect);
    this.expiry = expiryAfter(context.now());
  }

  /** A place within the target's data: that of its first address. */
  get anchor(): Position {
    const [first] = featuresOf(this.known, ADDRESSES);
    const { Longitude, Latitude } = first ? {} : sampleFields(ADDRESSES);
    return (first ? positionsOf(first.geometry)[0]?.slice(0, 2) : undefined) ?? [Number(Longitude), Number(Latitude)];
  }

  /** A feature that the target does not have yet. Its agency and place names come from `like`, so that it passes QA. */
  draft(layer: string, geometry: Geometry, fields: Fields, like = featuresOf(this.known, layer)[0]): KnownFeature {
    this.uploads.require();
    const address = featuresOf(this.known, ADDRESSES)[0]?.fields ?? sampleFields(ADDRESSES);
    const model = like?.fields ?? { ...sampleFields(layer), DiscrpAgID: address.DiscrpAgID };
    const own = {
      DiscrpAgID: 'plumbline.example',
      ...Object.fromEntries(Object.entries(model).filter(([name, value]) => KEPT.test(name) && value !== undefined)),
      NGUID: testNguid(this.context, String(model.NGUID ?? `urn:emergency:uid:gis:${layer}:0:plumbline.example`)),
      DateUpdate: new Date(this.context.now()).toISOString(),
      Expire: this.expiry,
    };
    return { layer, geometry, fields: { ...own, ...fields } };
  }

  /** Inserts them, or updates them by NGUID, as one transaction. It does not wait for the service to show them. */
  publish(...features: KnownFeature[]): Promise<void> {
    return this.uploads.publish(features.map((feature) => this.encoded(feature)));
  }

  remove(...features: KnownFeature[]): Promise<void> {
    return this.uploads.remove(features.map((feature) => this.encoded(feature)));
  }

  /** Whether the target's layer has a column for the field. */
  hasField(layer: string, field: string): boolean {
    return columnOf(this.tableOf(layer), field) !== undefined;
  }

  private tableOf(layer: string): Layer {
    return this.known.layers[layer]?.table ?? standardLayer(layer);
  }

  /** Without the fields that the target's layer lacks. */
  private encoded({ layer: name, fields, geometry }: KnownFeature): Upload {
    const layer = this.tableOf(name);
    const values = Object.entries(fields).map(([field, value]) => [columnOf(layer, field), value ?? null]);
    const properties = Object.fromEntries(values.filter(([column]) => column)) as Feature['properties'];
    const feature = { properties, geometry: encodeGeometry(fitted(geometry, layer)) };
    return { nguid: String(fields.NGUID), layer, feature };
  }
}
