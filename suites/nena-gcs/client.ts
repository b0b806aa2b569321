import { writePidfLo, type Civic, type Location, type Shape } from '../../formats/pidf-lo/index.js';
import { fail, type Reply } from '../harness/index.js';
import { answerIn, civicIn, ConversionClient, pidfLoIn, type Operation } from '../common/nena/conversion.js';
import { spoken } from './geography.js';

export const GEOCODE: Operation = { name: 'Geocode', member: 'pidfLoGeo' };
export const REVERSE: Operation = { name: 'ReverseGeocode', member: 'pidfLoAddress' };

export const pidfLo = (...locations: Location[]): string =>
  writePidfLo({ entity: 'pres:test@plumbline.example', locations });

/** An answer may repeat the location that was sent, so the result is the first of the other kind. */
export function shapeIn(reply: Reply, what = GEOCODE.name): Shape {
  const { locations } = pidfLoIn(answerIn(reply, { ...GEOCODE, name: what }));
  return locations.find(({ shape }) => shape)?.shape ?? fail(`${what}: the answer has no geodetic shape`, reply);
}

export const addressIn = (reply: Reply): Civic => civicIn(answerIn(reply, REVERSE));

export class GeocodeService extends ConversionClient {
  ask(civic: Civic): Promise<Reply> {
    return this.send(GEOCODE, pidfLo({ civic }));
  }

  async geocode(civic: Civic): Promise<Shape> {
    return shapeIn(await this.ask(civic), spoken(civic));
  }

  async reverse(shape: Shape): Promise<Civic> {
    return addressIn(await this.send(REVERSE, pidfLo({ shape })));
  }
}
