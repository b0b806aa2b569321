/** Longitude first, as in GeoJSON. GML writes them the other way round. */
export type LngLat = [lng: number, lat: number];

export type Geometry =
  | { type: 'Point'; coordinates: LngLat }
  | { type: 'LineString'; coordinates: LngLat[] }
  | { type: 'Polygon'; coordinates: LngLat[][] };
