/** The classes, attributes and roles of edition 2.0.0. */

export interface Count {
  least: number;
  most: number;
}

/** After a name, `?` is at most one, `*` any number and `+` at least one. */
const CONTENT = {
  NavwarnPreamble:
    'messageSeriesIdentifier publicationTime cancellationDate? intService navwarnTypeGeneral navwarnTitle* generalArea+ locality* affectedChartPublications* theReferences*',
  References: 'referenceCategory noMessageOnHand messageSeriesIdentifier* theWarning',
  NavwarnPart:
    'header warningInformation fixedDateRange* restriction? featureName* featureReference* affects* thePositionProvider* geometry*',
  NavwarnAreaAffected: 'impacts geometry*',
  TextPlacement: 'text textOffsetBearing textOffsetDistance textRotation scaleMinimum? theCartographicText geometry*',
  SpatialQuality: 'qualityOfHorizontalMeasurement? spatialAccuracy?',
  messageSeriesIdentifier:
    'nameOfSeries warningNumber year warningType agencyResponsibleForProduction nationality? interoperabilityIdentifier?',
  affectedChartPublications:
    'language chartAffected? internationalChartAffected? publicationAffected? chartPublicationIdentifier?',
  chartAffected: 'chartNumber editionDate chartPlanNumber? lastNoticeDate?',
  fixedDateRange: 'dateStart? timeOfDayStart? dateEnd? timeOfDayEnd?',
  generalArea: 'locationName+ localityIdentifier?',
  locality: 'locationName+ localityIdentifier?',
  locationName: 'text language',
  navwarnTitle: 'text language',
  information: 'text language',
  warningInformation: 'information* navwarnTypeDetails*',
  featureName: 'name language nameUsage?',
  featureReference: 'atoNNumber* interoperabilityIdentifier*',
  spatialAccuracy: 'horizontalPositionUncertainty',
  horizontalPositionUncertainty: 'uncertaintyFixed',
};

/** The candidate's schema has other names for a few things. */
const CANDIDATE_CONTENT = {
  ...CONTENT,
  NavwarnPart: `${CONTENT.NavwarnPart} FeatureName* FeatureReference*`,
  messageSeriesIdentifier: `${CONTENT.messageSeriesIdentifier} countryName? warningIdentifier?`,
  information: 'text? language? headline? fileLocator? fileReference?',
};

export type FeatureModel = ReadonlyMap<string, ReadonlyMap<string, Count>>;

function modelOf(content: Record<string, string>): FeatureModel {
  const entry = (word: string): [string, Count] => [
    word.replace(/\W$/, ''),
    { least: /[?*]$/.test(word) ? 0 : 1, most: /[*+]$/.test(word) ? Infinity : 1 },
  ];
  return new Map(Object.entries(content).map(([name, words]) => [name, new Map(words.split(' ').map(entry))]));
}

export const CURRENT_MODEL = modelOf(CONTENT);
export const CANDIDATE_MODEL = modelOf(CANDIDATE_CONTENT);
export const CLASSES = new Set(Object.keys(CONTENT).filter((name) => /^[A-Z]/.test(name)));
export const PROPERTIES = new Set([...CURRENT_MODEL.values()].flatMap((content) => [...content.keys()]));

/** The codes that each listed attribute has. */
const upTo = (last: number): Set<number> => new Set(Array.from({ length: last }, (_, index) => index + 1));
export const CODES = new Map([
  ['warningType', upTo(12)],
  ['referenceCategory', upTo(3)],
  ['navwarnTypeGeneral', upTo(20)],
  ['navwarnTypeDetails', upTo(299)],
  ['nameUsage', upTo(2)],
  ['qualityOfHorizontalMeasurement', upTo(11)],
  ['restriction', new Set([7, 8, 14, 25, 27])],
]);

export const ROLES = new Map([
  ['header', { association: 'navwarnPreambleContent', target: 'NavwarnPreamble' }],
  ['theReferences', { association: 'navwarnReferences', target: 'References' }],
  ['theWarning', { association: 'navwarnReferences', target: 'NavwarnPreamble' }],
  ['affects', { association: 'areaAffected', target: 'NavwarnAreaAffected' }],
  ['impacts', { association: 'areaAffected', target: 'NavwarnPart' }],
  ['thePositionProvider', { association: 'TextAssociation', target: 'TextPlacement' }],
  ['theCartographicText', { association: 'TextAssociation', target: 'NavwarnPart' }],
]);
