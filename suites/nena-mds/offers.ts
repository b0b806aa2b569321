/** What the two capabilities documents offer. */
import type { XmlElement } from '../../formats/xml/index.js';
import type { Box } from './boxes.js';

export interface FeatureType {
  name: string;
  namespace?: string;
  /** The default comes first. */
  systems: string[];
  extents: Box[];
}

export interface WfsOffer {
  types: FeatureType[];
  /** By operation, its URL for GET; empty when it has none. */
  operations: Record<string, string | undefined>;
  pagesResults: boolean;
  /** The most features that one answer holds. */
  pageSize?: number;
  filtersByBox: boolean;
}

export interface MapLayer {
  name: string;
  systems: string[];
  extent?: Box;
  /** By reference system, as written. */
  boxes: Record<string, Box | undefined>;
  opaque: boolean;
  /** It stands for the layers below it. */
  group: boolean;
}

export interface WmsOffer {
  layers: MapLayer[];
  formats: string[];
  mapUrl?: string;
  /** As written. An absent one means no limit. */
  limits: Record<'LayerLimit' | 'MaxWidth' | 'MaxHeight', string | undefined>;
}

const texts = (parent: XmlElement, path: string): string[] => parent.all(path).map(({ text }) => text);

function featureType(type: XmlElement): FeatureType {
  const label = type.first('*:Name');
  const name = label?.text ?? '';
  const corners = (box: XmlElement): Box =>
    `${box.textOf('*:LowerCorner')} ${box.textOf('*:UpperCorner')}`.split(/\s+/).map(Number) as Box;
  return {
    name,
    namespace: name.includes(':') ? label?.scope[name.replace(/:.*/, '')] : undefined,
    systems: [...texts(type, '*:DefaultCRS'), ...texts(type, '*:OtherCRS')],
    extents: type.all('*:WGS84BoundingBox').map(corners),
  };
}

export function wfsOffer(root: XmlElement): WfsOffer {
  const constraint = (name: string): string | undefined =>
    root
      .all('*:OperationsMetadata//*:Constraint')
      .find((each) => each.attribute('name') === name)
      ?.textOf('*:DefaultValue');
  const operations = root
    .all('*:OperationsMetadata/*:Operation')
    .map((each) => [each.attribute('name'), each.first('*:DCP/*:HTTP/*:Get')?.attribute('*:href') ?? '']);
  return {
    types: root.all('*:FeatureTypeList/*:FeatureType').map(featureType),
    operations: Object.fromEntries(operations) as WfsOffer['operations'],
    pagesResults: /^true$/i.test(constraint('ImplementsResultPaging') ?? ''),
    pageSize: Number(constraint('CountDefault')) || undefined,
    filtersByBox: root
      .all('*:Filter_Capabilities//*:SpatialOperator')
      .some((each) => each.attribute('name') === 'BBOX'),
  };
}

const SIDES = ['westBoundLongitude', 'southBoundLatitude', 'eastBoundLongitude', 'northBoundLatitude'];

/** The named layers at and below an element, each with what it inherits. */
function mapLayers(node: XmlElement, parent?: MapLayer): MapLayer[] {
  const extent = node.first('*:EX_GeographicBoundingBox');
  const boxes = node
    .all('*:BoundingBox')
    .map((box) => [
      box.attribute('CRS')?.toUpperCase(),
      ['minx', 'miny', 'maxx', 'maxy'].map((side) => Number(box.attribute(side))),
    ]);
  const opaque = node.attribute('opaque');
  const layer: MapLayer = {
    name: node.textOf('*:Name') ?? '',
    systems: [...(parent?.systems ?? []), ...texts(node, '*:CRS').flatMap((text) => text.toUpperCase().split(/\s+/))],
    extent: extent ? (SIDES.map((side) => Number(extent.textOf(`*:${side}`))) as Box) : parent?.extent,
    boxes: { ...parent?.boxes, ...(Object.fromEntries(boxes) as MapLayer['boxes']) },
    opaque: opaque === undefined ? (parent?.opaque ?? false) : /^(1|true)$/.test(opaque),
    group: node.first('*:Layer') !== undefined,
  };
  const children = node.all('*:Layer').flatMap((child) => mapLayers(child, layer));
  // Groups go last, so that a name finds a plain layer first.
  return layer.name ? [...children, layer] : children;
}

export function wmsOffer(root: XmlElement): WmsOffer {
  const limit = (name: string): string | undefined => root.textOf(`*:Service/*:${name}`);
  const getMap = '*:Capability/*:Request/*:GetMap';
  return {
    layers: root.all('*:Capability/*:Layer').flatMap((layer) => mapLayers(layer)),
    formats: texts(root, `${getMap}/*:Format`),
    mapUrl: root.first(`${getMap}/*:DCPType/*:HTTP/*:Get/*:OnlineResource`)?.attribute('*:href'),
    limits: { LayerLimit: limit('LayerLimit'), MaxWidth: limit('MaxWidth'), MaxHeight: limit('MaxHeight') },
  };
}
