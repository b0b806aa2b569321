/** Addresses to ask about: known ones where there are any, and otherwise planted ones. */
import type { Position } from 'geojson';
import { positionsOf } from '../../formats/geopackage/geometry.js';
import { ADDRESSES, ROADS } from '../../formats/nena/layers.js';
import { moved } from '../../formats/geometry/distances.js';
import type { Civic } from '../../formats/pidf-lo/index.js';
import { spread } from '../../formats/values.js';
import { expectedAddress, STREET_NAME_FIELDS } from '../common/nena/civic.js';
import type { Fields } from '../common/nena/data-options.js';
import { causesIfAllowed, STAND_INS } from '../common/nena/effects.js';
import { featuresOf, unknown, type Known, type KnownFeature } from '../common/nena/known.js';
import { Planter } from '../common/nena/planter.js';
import { fail, setUp, show, type Context, type Effect } from '../harness/index.js';
import { pidfLoOf, type MsagClient } from './client.js';
import { labelOf, plain } from './judge.js';
import type { Msag } from './msag.js';
import { optionsOf } from './settings.js';

export interface Address extends KnownFeature {
  civic: Civic;
}

/** How a planted address differs from the usual one. */
export interface Planting {
  fields?: Fields;
  /** The address whose area it is in. */
  beside?: Address;
}

export const PLANTED_NUMBER = 137;
const MOST_STAND_INS = 8;
const STREET = [...STREET_NAME_FIELDS, 'LSt_PreDir', 'LSt_Name', 'LSt_Typ', 'LSt_PosDir'];
/** The names that a centre line has for the fields of an address point, on each side. */
const SIDED = { Post_Code: 'PostCode', Post_Comm: 'PostComm', LCountyID: 'LCntyID' };
const AREA = ['Country', 'A1', 'A2', 'A3', 'A4', 'A5', 'AddCode', 'ESN', 'MSAGComm', ...Object.keys(SIDED)];

const addressOf = (feature: KnownFeature): Address => ({ ...feature, civic: expectedAddress(feature.fields) });

export const placeOf = ({ geometry }: KnownFeature): Position => positionsOf(geometry)[0]?.slice(0, 2) ?? [];

export const onSameStreet = (a: Civic, b: Civic): boolean =>
  (['PRD', 'RD', 'STS', 'POD', 'A3'] as const).every(
    (name) => !a[name] || !b[name] || plain(a[name]) === plain(b[name]),
  );

/** Whether it has one of a planted address's own names. A service that forgives misspellings may answer with another. */
export const isAbout = (msag: Msag, { fields }: Address): boolean =>
  [fields.LSt_Name, fields.St_Name, fields.MSAGComm].some((name) => name && msag.holds(name));

export class Given {
  readonly planter: Planter;
  /** What `planted` has put into the target, centre lines included. */
  readonly sown: KnownFeature[] = [];
  private all: Address[] | undefined;
  private letters: string | undefined;

  constructor(
    private readonly context: Context,
    private readonly mcs: MsagClient,
    readonly data: Known,
    effect?: Effect,
  ) {
    this.planter = new Planter(context, data, effect);
  }

  /** The numbered addresses that are in force, less those that the user names as exceptions. */
  get known(): Address[] {
    const { exceptions = [] } = optionsOf(this.context);
    const now = this.context.now();
    const isInForce = ({ Effective, Expire }: Fields): boolean =>
      !(Date.parse(String(Effective)) > now) && !(Date.parse(String(Expire)) < now);
    return (this.all ??= featuresOf(this.data, ADDRESSES)
      .filter(({ fields }) => fields.Add_Number && fields.St_Name && isInForce(fields))
      .map(addressOf)
      .filter(
        ({ civic }) => !exceptions.some(({ address }) => address.HNO === civic.HNO && onSameStreet(address, civic)),
      ));
  }

  /** A name of this check's own, with no digit that could pass for a house number. */
  name(prefix: string): string {
    this.letters ??= this.context.digits(9).replace(/\d/g, (digit) => 'bcdfghjklm'.charAt(Number(digit)));
    return prefix + this.letters;
  }

  async addresses(what: string, most: number, fits = (_: Fields): unknown => true): Promise<Address[]> {
    const { context, mcs, data } = this;
    const mayPlant = causesIfAllowed(context, STAND_INS);
    const known = this.known.filter(({ fields }) => fits(fields));
    if (known.length > 0) return spread(known, most);
    return mayPlant ? new Given(context, mcs, data, STAND_INS).planted({}) : unknown(what);
  }

  /** A plain one, with no suffix or prefix to its number if there is such. */
  async address(): Promise<Address> {
    causesIfAllowed(this.context, STAND_INS);
    const simple = this.known.find(({ civic }) => !civic.HNS && !civic.HNP);
    return simple ?? ((await this.addresses('an address', 1))[0] as Address);
  }

  /** The target's own MSAG form of an address, which is the only form that it is known to read. */
  msagOf(civic: Civic): Promise<Msag> {
    return setUp('get the MSAG form of an address', () => this.mcs.toMsag(civic));
  }

  /** A document that PidfloToMsag converts. */
  async goodPidfLo(): Promise<string> {
    return pidfLoOf(optionsOf(this.context).samples?.[0]?.address ?? (await this.address()).civic);
  }

  /** A document that MsagToPidfLo converts. */
  async goodMsag(): Promise<string> {
    return optionsOf(this.context).samples?.[0]?.msag ?? (await this.msagOf((await this.address()).civic)).text;
  }

  /** Its MSAG street and community have no word in common with its civic ones. */
  draft({ fields, beside = this.known[0] }: Planting, index = 0): Address {
    const coordinates = moved(beside ? placeOf(beside) : this.planter.anchor, 2 + index / 2, 90);
    const own = {
      Add_Number: PLANTED_NUMBER,
      St_Name: this.name('Civic'),
      St_PosTyp: 'Street',
      LSt_Name: this.name('Old').toUpperCase(),
      LSt_Typ: 'ST',
      MSAGComm: this.name('Town').toUpperCase(),
      ...fields,
    };
    return addressOf(this.planter.draft(ADDRESSES, { type: 'Point', coordinates }, own, beside));
  }

  /** A target may keep its MSAG data by street, so each planted street gets a centre line. */
  roadOf(address: Address): KnownFeature {
    const { fields } = address;
    const sides = ['L', 'R'].flatMap((side) =>
      AREA.map((name) => [`${SIDED[name as keyof typeof SIDED] ?? name}_${side}`, fields[name]] as const),
    );
    const own = {
      ...Object.fromEntries(
        [...STREET.map((name) => [name, fields[name]] as const), ...sides].filter(([, value]) => value),
      ),
      ...{ FromAddr_L: 101, ToAddr_L: 199, Parity_L: 'O', FromAddr_R: 100, ToAddr_R: 198, Parity_R: 'E' },
    };
    const middle = moved(placeOf(address), 0.25, 90);
    const coordinates = [moved(middle, 2, 180), moved(middle, 2, 0)];
    return this.planter.draft(ROADS, { type: 'LineString', coordinates }, own, address);
  }

  /** Plants them as one transaction, and waits until the target has them. */
  async planted(...plantings: Planting[]): Promise<Address[]> {
    const addresses = plantings.map((planting, index) => this.draft(planting, index));
    const streets = new Map(
      addresses.map((each) => [plain(...[...STREET, 'MSAGComm'].map((name) => each.fields[name])), each]),
    );
    const features = [...addresses, ...[...streets.values()].map((each) => this.roadOf(each))];
    await this.planter.publish(...features);
    this.sown.push(...features);
    const first = addresses[0] as Address;
    await setUp('plant an address', () =>
      this.context.eventually('a new address', async () => {
        const msag = await this.mcs.toMsag(first.civic);
        if (!isAbout(msag, first)) fail(`${labelOf(first.civic)} is converted to another address: ${show(msag.shown)}`);
      }),
    );
    return addresses;
  }

  /** Without a hook, known addresses stand in for planted ones, if there are any. */
  async plantedOr(known: Address[], ...plantings: Planting[]): Promise<Address[]> {
    return !this.context.hasHook && known.length > 0 ? known.slice(0, MOST_STAND_INS) : this.planted(...plantings);
  }

  async plantedOne(fields?: Fields): Promise<Address> {
    return (await this.planted({ fields }))[0] as Address;
  }
}
