/** Rules for the geometry of a KML overlay. */
import { error, type Finding } from '../judging/finding.js';
import { decimal, placeFindings, ringFindings } from '../judging/places.js';
import type { XmlElement } from '../xml/index.js';

function geometryFindings(geometry: XmlElement, partial: boolean): Finding[] {
  const { localName } = geometry;
  const { text = '', line } = geometry.first('*:coordinates') ?? { line: geometry.line };
  const tuples = text.split(/\s+/).filter(Boolean);
  const places = tuples.map((tuple) => ({ numbers: tuple.split(',').map(decimal), line }));
  if (/,\s|\s,/.test(text) && !partial) {
    const hint = 'Write longitude,latitude with no space, and a space between positions.';
    return [error('coordinates', line, 'A space beside a comma splits a position in two.', hint)];
  }
  const findings = placeFindings(places, 'longitude', [2, 3]);
  if (findings.length > 0 || partial) return findings;
  if (localName === 'LinearRing') return ringFindings(places, line);
  const [fits, wanted] =
    localName === 'Point' ? [places.length === 1, '1 position'] : [places.length > 1, '2 positions or more'];
  return fits ? [] : [error('coordinates', line, `A ${localName} needs ${wanted}, not ${places.length}.`)];
}

export function kmlFindings(root: XmlElement, partial = false): Finding[] {
  return ['Point', 'LineString', 'LinearRing']
    .flatMap((name) => root.all(`//kml:${name}`, { kml: root.namespace }))
    .flatMap((geometry) => geometryFindings(geometry, partial));
}
