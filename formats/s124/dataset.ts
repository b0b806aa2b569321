/** Reads an S-124 dataset of any edition. The editions name the same things differently, and never clash. */
import { readGeometries } from '../gml/geometry.js';
import { sameIgnoringCase } from '../text.js';
import { parseInstant } from '../time.js';
import type { XmlElement } from '../xml/index.js';
import { withTrueAxes } from './axes.js';
import { EDITIONS, type Dataset, type Edition, type Reference, type WarningId } from './model.js';

export class DatasetError extends Error {
  override name = 'DatasetError';
  readonly line: number;

  constructor(message: string, line: number) {
    super(message);
    this.line = line;
  }
}

export const EDITION_NAMES: Record<Edition, { root: string; preamble: string }> = {
  stm: { root: 'DataSet', preamble: 'S124_NWPreamble' },
  cs0: { root: 'DataSet', preamble: 'NWPreamble' },
  '1.0': { root: 'Dataset', preamble: 'NAVWARNPreamble' },
  '1.5': { root: 'Dataset', preamble: 'NAVWARNPreamble' },
  '2.0-candidate': { root: 'Dataset', preamble: 'NavwarnPreamble' },
  '2.0': { root: 'Dataset', preamble: 'NavwarnPreamble' },
};

const KIND_BY_CODE: Reference['kind'][] = ['cancellation', 'reference', 'in-force'];

/** By namespace alone: the element need not be the root that the edition asks for. */
export function editionOf(root: XmlElement): Edition | undefined {
  return (Object.keys(EDITIONS) as Edition[]).find((edition) => EDITIONS[edition] === root.namespace);
}

export const named = (parent: XmlElement, ...names: string[]): XmlElement[] =>
  parent.elements.filter((child) => names.includes(child.localName));

export const valueOf = (parent: XmlElement, ...names: string[]): string | undefined =>
  named(parent, ...names)[0]?.text || undefined;

function inEnglish(choices: XmlElement[]): string | undefined {
  const choice = choices.find((each) => /^eng?$/i.test(each.textOf('*:language') ?? '')) ?? choices[0];
  return choice && (choice.textOf('*:text') ?? choice.text);
}

function placeNames(places: XmlElement[]): string[] {
  const names = places.flatMap((place) => (place.elements.length > 0 ? place.all('//*:text') : [place]));
  return names.map(({ text }) => text).filter(Boolean);
}

/** Also takes the form without separators, which the schemas refuse but real files use. */
export function instantOf(text = ''): number | undefined {
  return parseInstant(text.replace(/^(\d{4})(\d\d)(\d\d)/, '$1-$2-$3').replace(/T(\d\d)(\d\d)(\d\d)/, 'T$1:$2:$3'));
}

function withCentury(year: number): number {
  if (year >= 100) return year;
  return year + (year < 70 ? 2000 : 1900);
}

function readId(identifier: XmlElement): WarningId {
  return {
    series: valueOf(identifier, 'nameOfSeries', 'NameOfSeries') ?? '',
    number: Number(valueOf(identifier, 'warningNumber')),
    year: withCentury(Number(valueOf(identifier, 'year'))),
    agency: inEnglish(named(identifier, 'agencyResponsibleForProduction', 'productionAgency')),
    country: valueOf(identifier, 'country', 'countryName', 'nationality'),
    mrn: valueOf(identifier, 'warningIdentifier', 'interoperabilityIdentifier'),
  };
}

function kindOf(category: XmlElement | undefined): Reference['kind'] {
  const label = category?.text ?? '';
  if (/cancel/i.test(label)) return 'cancellation';
  if (/in.?force/i.test(label)) return 'in-force';
  return KIND_BY_CODE[Number(category?.attribute('code') ?? label) - 1] ?? 'reference';
}

/** Whether a dataset's reference names the dataset itself. */
function isOwnId(id: WarningId, own: WarningId): boolean {
  if (id.mrn && own.mrn) return sameIgnoringCase(id.mrn, own.mrn);
  const isOtherAgency = id.agency && own.agency && !sameIgnoringCase(id.agency, own.agency);
  return !isOtherAgency && id.number === own.number && id.year === own.year && sameIgnoringCase(id.series, own.series);
}

function readReference(node: XmlElement, own: WarningId): Reference {
  const kind = kindOf(named(node, 'referenceCategory', 'referenceType')[0]);
  const listed = named(node, 'messageSeriesIdentifier', 'messageReference').map(readId);
  const flag = valueOf(node, 'noMessageOnHand');
  const noMessageOnHand = flag === undefined ? kind === 'in-force' && listed.length === 0 : /^(true|1)$/.test(flag);
  // The 2018 draft demands an identifier even here, so an empty bulletin names itself.
  return { kind, warnings: listed.filter((id) => !(noMessageOnHand && isOwnId(id, own))), noMessageOnHand };
}

/** The STM draft has no cancellation date: a timed reference that names no other warning stands for it. */
function timedCancellation(node: XmlElement, own: WarningId): number | undefined {
  const date = node.textOf('*:cancellationTime/*:dateEnd')?.slice(0, 10);
  if (!date) return undefined;
  const { kind, warnings } = readReference(node, own);
  if (kind !== 'cancellation' || !warnings.every((id) => isOwnId(id, own))) return undefined;
  return parseInstant(`${date}T${node.textOf('*:cancellationTime/*:timeOfDayEnd') ?? '23:59:59'}`);
}

function openDataset(root: XmlElement): { edition: Edition; members: XmlElement[]; preamble: XmlElement } {
  const edition = editionOf(root);
  if (!edition) {
    const where = root.namespace ? `the namespace ${root.namespace}` : 'no namespace';
    throw new DatasetError(`${root.localName} in ${where} is not an S-124 dataset of a known edition`, root.line);
  }
  const names = EDITION_NAMES[edition];
  if (root.localName !== names.root) {
    throw new DatasetError(`the root of an S-124 dataset is ${names.root}, not ${root.localName}`, root.line);
  }
  const members = named(root, 'members', 'member', 'imember').flatMap((holder) => holder.elements);
  const preamble = members.find(({ localName }) => localName === names.preamble || localName === 'Preamble');
  if (!preamble) throw new DatasetError(`the dataset has no ${names.preamble}`, root.line);
  return { edition, members, preamble };
}

function ownId(preamble: XmlElement): WarningId {
  const identifier = preamble.first('*:messageSeriesIdentifier');
  if (!identifier) throw new DatasetError('the preamble has no messageSeriesIdentifier', preamble.line);
  const id = readId(identifier);
  // Editions 1.0.0 and 1.5.0 allow these to be nil. They are then NaN, and only an MRN can identify the warning.
  const nil = [identifier, ...named(identifier, 'warningNumber', 'year')].some((each) =>
    /^(true|1)$/.test(each.attribute('*:nil') ?? ''),
  );
  if (!nil && !(Number.isInteger(id.number) && Number.isInteger(id.year))) {
    throw new DatasetError('the messageSeriesIdentifier needs a whole warningNumber and year', identifier.line);
  }
  return { ...id, mrn: id.mrn ?? valueOf(preamble, 'id') };
}

const partText = (part: XmlElement): string =>
  named(part, 'warningInformation', 'Subject')
    .flatMap((information) => information.all('//*:text').map(({ text }) => text))
    .join('\n');

export function readDataset(root: XmlElement): Dataset {
  const { edition, members, preamble } = openDataset(root);
  const id = ownId(preamble);
  const texts = members
    .filter(({ localName }) => localName.endsWith('Part'))
    .map(partText)
    .filter(Boolean);
  // A text placement says where to draw a label, not where the danger is.
  const features = members.filter(({ localName }) => localName !== 'TextPlacement');
  const places = root.with({ children: features.flatMap((feature) => named(feature, 'geometry', 'areaAffected')) });
  const [envelope] = root.all('*:boundedBy').flatMap((box) => readGeometries(box));
  const references = members.filter(({ localName }) => localName.endsWith('References'));
  const timed = references.map((node) => timedCancellation(node, id));
  return {
    edition,
    gmlId: root.attribute('*:id'),
    fileIdentifier: root.textOf('*:DatasetIdentificationInformation/*:datasetFileIdentifier'),
    id,
    title: inEnglish(named(preamble, 'title', 'nAVWARNTitle', 'navwarnTitle')),
    texts,
    generalAreas: placeNames(named(preamble, 'generalArea')),
    localities: placeNames(named(preamble, 'locality')),
    published: instantOf(valueOf(preamble, 'publicationTime', 'publicationDate', 'sourceDate')),
    cancellation: instantOf(valueOf(preamble, 'cancellationDate')) ?? timed.find((time) => time !== undefined),
    geometries: withTrueAxes(readGeometries(places, root), { texts, envelope, country: id.country }),
    references: references.filter((_, index) => timed[index] === undefined).map((node) => readReference(node, id)),
  };
}
