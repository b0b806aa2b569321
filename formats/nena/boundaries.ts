import type { Position } from 'geojson';
import { decodeGeometry } from '../geopackage/geometry.js';
import { type Geometry, GeoPackageError, type Layer } from '../geopackage/model.js';
import type { GeoPackage } from '../geopackage/reader.js';
import { plural } from '../text.js';
import { polygonsOf } from './areas.js';
import { canonicalLayer, columnNamed, nguidColumn } from './layers.js';
import { Region } from './region.js';
import { SERVICE_LAYERS } from './required-layers.js';
import { MAX_EXAMPLES, type NenaProblem } from './rules.js';
import { serviceLayerOf } from './services.js';

/** The layers that route calls. States, rivers and railways are for display, and rightly run past a boundary. */
const BOUNDARY_LAYERS = [...SERVICE_LAYERS, 'ServiceBoundaryPolygon'];
const CONFINED_LAYERS = [
  'RoadCenterLine',
  'SiteStructureAddressPoint',
  'SiteStructureAddressPolygon',
  ...BOUNDARY_LAYERS,
];

interface Placed {
  /** In lower case, since it is a domain name. */
  agency: string;
  nguid?: string;
  service?: string;
  /** Absent when it cannot be compared, such as a curve. */
  geometry?: Geometry;
}

/** The features of a layer that count. */
type Read = (layer: Layer) => Iterable<Placed>;

/** The provisioning boundary of each agency, in one reference system. */
type Regions = Map<string, Region>;

const layersOf = (gpkg: GeoPackage, names: string[]): Layer[] =>
  gpkg.layers.filter((layer) => layer.geometry && names.includes(canonicalLayer(layer.name) ?? ''));

const place = (position: Position): string =>
  position
    .slice(0, 2)
    .map((number) => Number(number.toFixed(6)))
    .join(' ');

function* placedFeatures(gpkg: GeoPackage, layer: Layer, skip?: (nguid?: string) => boolean): Iterable<Placed> {
  const [agency = '', id = ''] = [columnNamed(layer, 'DiscrpAgID'), nguidColumn(layer)];
  const urn = columnNamed(layer, 'ServiceURN');
  const isBoundary = BOUNDARY_LAYERS.includes(canonicalLayer(layer.name) ?? '');
  const columns = layer.columns.filter(({ name }) => [agency, id, urn].includes(name));
  for (const feature of gpkg.features({ ...layer, columns })) {
    const nguid = feature.properties[id]?.toString();
    if (skip?.(nguid)) continue;
    let geometry;
    try {
      geometry = feature.geometry && decodeGeometry(feature.geometry);
      if (!geometry) continue;
    } catch (error) {
      if (!(error instanceof GeoPackageError)) throw error;
    }
    yield {
      agency: String(feature.properties[agency] ?? '')
        .trim()
        .toLowerCase(),
      nguid,
      service: isBoundary ? serviceLayerOf(layer, feature) : undefined,
      geometry,
    };
  }
}

function regionsOf(features: Placed[]): Regions {
  const regions: Regions = new Map();
  for (const agency of new Set(features.map((each) => each.agency))) {
    const geometries = wholly(features.filter((each) => each.agency === agency));
    if (geometries?.some((each) => polygonsOf(each).length > 0)) regions.set(agency, new Region(geometries));
  }
  return regions;
}

/** The geometries, unless one cannot be compared: judging by the rest would raise a false alarm. */
function wholly(features: Placed[]): Geometry[] | undefined {
  const geometries = features.flatMap(({ geometry }) => geometry ?? []);
  return geometries.length === features.length ? geometries : undefined;
}

function outsideIn(read: Read, layer: Layer, regions: Regions): NenaProblem[] {
  const problems: NenaProblem[] = [];
  for (const { agency, nguid, geometry } of read(layer)) {
    const stray = problems.length < MAX_EXAMPLES && geometry && regions.get(agency)?.strayPosition(geometry);
    if (!stray) continue;
    const message = `At ${place(stray)}, the feature is outside the provisioning boundary of ${agency}.`;
    problems.push({ rule: 'outside-boundary', layer: layer.name, nguid, message });
  }
  return problems;
}

function uncoveredIn(gpkg: GeoPackage, read: Read, srsId: number | undefined, regions: Regions): NenaProblem[] {
  const boundaries = layersOf(gpkg, BOUNDARY_LAYERS).map((layer) => ({
    layer,
    features: [...read(layer)],
  }));
  return SERVICE_LAYERS.flatMap((service) => {
    const sources = boundaries.filter(
      ({ layer, features }) =>
        canonicalLayer(layer.name) === service || features.some((each) => each.service === service),
    );
    const name = sources[0]?.layer.name;
    if (name === undefined || sources.some(({ layer }) => layer.geometry?.srsId !== srsId)) return [];
    const features = sources.flatMap((source) => source.features).filter((each) => each.service === service);
    return [...regions].flatMap(([agency, region]) => {
      // A responder with no provisioning boundary of its own, such as a state's police, may serve any agency.
      const cover = wholly(features.filter((each) => each.agency === agency || !regions.has(each.agency)));
      const gaps = cover ? region.gapsLeftBy(cover) : [];
      if (!gaps[0]) return [];
      const message = `${name} leaves ${plural(gaps.length, 'gap')} in the provisioning boundary of ${agency}; the largest is at ${place(gaps[0])}.`;
      return [{ rule: 'uncovered', layer: name, message }];
    });
  });
}

/**
 * Holds each agency's data against its provisioning boundary, to within about a metre. Only layers in the boundary's
 * own reference system are compared. Undefined when the package has no provisioning boundary. A feature whose NGUID
 * `skip` picks is taken to be absent: it neither strays, nor covers, nor widens a provisioning boundary.
 */
export function boundaryProblems(
  gpkg: GeoPackage,
  skip?: (nguid?: string) => boolean,
): { outside: NenaProblem[]; uncovered: NenaProblem[] } | undefined {
  const read: Read = (layer) => placedFeatures(gpkg, layer, skip);
  const provisioning = layersOf(gpkg, ['ProvisioningPolygon']);
  const srsId = provisioning[0]?.geometry?.srsId;
  const comparable = (layer: Layer): boolean => layer.geometry?.srsId === srsId;
  const regions = regionsOf(provisioning.filter(comparable).flatMap((layer) => [...read(layer)]));
  if (regions.size === 0) return undefined;
  return {
    outside: layersOf(gpkg, CONFINED_LAYERS)
      .filter(comparable)
      .flatMap((layer) => outsideIn(read, layer, regions)),
    uncovered: uncoveredIn(gpkg, read, srsId, regions),
  };
}
