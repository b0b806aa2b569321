/** The two operations, each from one PIDF-LO to another. */
import { readPidfLo, writePidfLo, type Location, type PidfLo } from '../../../../formats/pidf-lo/index.js';
import { decline, Wire, type Referrals } from '../../core/conversion/index.js';
import type { Geocoder } from './forward.js';
import type { ReverseGeocoder } from './reverse.js';

/** What an operation converts from. */
export type Input = 'civic' | 'shape';

/** An answer, and what it was converted from. */
interface Converted extends PidfLo {
  input: Input;
}

export class GeocodeWire extends Wire {}

export class GeocodeOperations {
  constructor(
    private readonly geocoder: Geocoder,
    private readonly reverseGeocoder: ReverseGeocoder,
    private readonly referrals: Referrals,
  ) {}

  convert(document: string, input: Input): string {
    const { entity, locations } = this.read(document);
    const results = this.results(locations, input).map((result) => ({ method: 'Derived', ...result }));
    return this.write({ entity: entity?.trim() || undefined, locations: results, input });
  }

  read(document: string): PidfLo {
    return readPidfLo(document);
  }

  /** The answer's locations, from the request's. */
  results([first]: Location[], input: Input): Location[] {
    const { civic, shape } = first ?? decline('unsuitable', 'The PIDF-LO holds no location.');
    if (input === 'civic' && civic)
      return [
        this.geocoder.geocode(civic) ??
          this.referrals.notFound({ civic }, 'No single address point or centre line matches the address.'),
      ];
    if (input === 'shape' && shape)
      return [
        this.reverseGeocoder.reverse(shape) ??
          this.referrals.notFound({ shape }, 'No address point or centre line is near the location.'),
      ];
    return decline(
      'unsuitable',
      `The first location has no ${input === 'civic' ? 'civic address' : 'geodetic shape'}.`,
    );
  }

  write(answer: Converted): string {
    return writePidfLo(answer);
  }
}
