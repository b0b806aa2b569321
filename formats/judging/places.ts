/** Rules for coordinates in degrees that several formats share. */
import { clip } from '../text.js';
import type { XmlElement } from '../xml/index.js';
import { error, type Finding } from './finding.js';

export interface Place {
  /** As written. */
  numbers: number[];
  line: number;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** NaN for anything but a decimal number. */
export const decimal = (word: string): number => (DECIMAL.test(word) ? Number(word) : NaN);

/** The positions in a `gml:pos`, or in a `gml:posList` of the given dimension. */
export function gmlPlaces({ text, line, localName }: XmlElement, dimension: number): Place[] {
  const numbers = text.split(/\s+/).map(decimal);
  const size = localName === 'pos' ? numbers.length : dimension;
  return Array.from({ length: Math.ceil(numbers.length / size) }, (_, index) => ({
    numbers: numbers.slice(index * size, (index + 1) * size),
    line,
  }));
}

/** At most one finding, as the positions of one shape tend to share a mistake. */
export function placeFindings(places: Place[], first: 'latitude' | 'longitude', sizes: number[]): Finding[] {
  const order = first === 'latitude' ? 'latitude, then longitude' : 'longitude, then latitude';
  const fits = (lat: number, lng: number): boolean => Math.abs(lat) <= 90 && Math.abs(lng) <= 180;
  for (const { numbers, line } of places) {
    const [a = NaN, b = NaN] = numbers;
    if (!sizes.includes(numbers.length) || numbers.some(Number.isNaN)) {
      const message = `A position must be ${sizes.join(' or ')} decimal numbers.`;
      return [error('coordinates', line, message, `Write ${order}, in degrees with a decimal point.`)];
    }
    const [lat, lng] = first === 'latitude' ? [a, b] : [b, a];
    if (fits(lat, lng)) continue;
    const message = `Latitude ${lat}, longitude ${lng} is not on the Earth.`;
    return fits(lng, lat)
      ? [error('swapped-axes', line, `${message} The two seem swapped.`, `Write ${order}.`)]
      : [error('coordinate-range', line, message, 'Latitude runs from -90 to 90, and longitude from -180 to 180.')];
  }
  return [];
}

export function ringFindings(places: Place[], line: number): Finding[] {
  const [first, last] = [places[0], places.at(-1)].map((place) => clip(place?.numbers.join(' ') ?? '', 80));
  if (first !== last) {
    return [
      error('open-ring', line, `The ring starts at ${first} but ends at ${last}.`, 'End it with its first position.'),
    ];
  }
  return places.length < 4 ? [error('open-ring', line, `A ring needs 4 positions or more, not ${places.length}.`)] : [];
}
