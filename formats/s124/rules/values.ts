/** How numbers, times and languages are written. */
import type { XmlElement } from '../../xml/index.js';
import { named, valueOf } from '../dataset.js';
import type { Survey } from './survey.js';

const NUMBERS = [
  'warningNumber',
  'year',
  'scaleMinimum',
  'textOffsetBearing',
  'textOffsetDistance',
  'uncertaintyFixed',
];
const TIMES = [
  'publicationTime',
  'publicationDate',
  'cancellationDate',
  'dateTimeStart',
  'dateTimeEnd',
  'timeOfDayStart',
  'timeOfDayEnd',
];
const PADDED = /(?<![\d.])(?:0\d[\d.]*|\d+\.\d*0)(?![\d.eE])/;
const TOO_PRECISE = /(?<!\d)\d*\.\d{8,}/;
const ZONELESS = /(\d\d:\d\d(:\d\d)?|T\d{6})(\.\d+)?$/;
const ZONE = /[+-]\d\d:\d\d$/;

/** One finding for a dataset, since a producer writes all its coordinates the same way. */
function firstInCoordinates(survey: Survey, pattern: RegExp): { node: XmlElement; number: string } | undefined {
  for (const { node } of survey.coordinates) {
    const number = pattern.exec(node.text)?.[0];
    if (number) return { node, number };
  }
  return undefined;
}

function checkNumbers(survey: Survey): void {
  const padded = NUMBERS.flatMap((name) => survey.named(name))
    .filter(({ text }) => PADDED.test(text))
    .map((node) => ({ node, number: node.text }));
  for (const { node, number } of padded.concat(firstInCoordinates(survey, PADDED) ?? [])) {
    survey.iho(
      'S124_Dev0105',
      node,
      `${number} is padded with zeros.`,
      `Write ${Number(number)}, and likewise for other numbers.`,
    );
  }
  const precise = firstInCoordinates(survey, TOO_PRECISE);
  if (precise) {
    survey.iho(
      'S124_Dev0131',
      precise.node,
      `${precise.number} has more than 7 decimals.`,
      'Round every coordinate to 7.',
    );
  }
}

function lacksEnglish(choices: XmlElement[]): boolean {
  // A text that names no language is English.
  return choices.length > 0 && !choices.some((each) => /^eng?$/i.test(valueOf(each, 'language') ?? 'eng'));
}

function checkLanguages(survey: Survey): void {
  for (const member of survey.members) {
    const names = named(member, 'featureName', 'FeatureName');
    const seen = new Set<string>();
    for (const node of names) {
      const name = valueOf(node, 'name', 'Name');
      if (name && seen.has(name)) survey.iho('S124_Dev0114', node, `The name "${name}" is given twice.`, 'Keep one.');
      if (name) seen.add(name);
    }
    if (!survey.partial && names[0] && lacksEnglish(names)) {
      survey.iho(
        'S124_Dev0115',
        names[0],
        'The feature has no English name.',
        'Add a featureName in the language eng.',
      );
    }
  }
  for (const node of survey.partial ? [] : survey.named('warningInformation')) {
    if (lacksEnglish(named(node, 'information'))) {
      survey.iho('S124_Dev0116', node, 'The warning has no English text.', 'Add information in the language eng.');
    }
  }
}

export function checkValues(survey: Survey): void {
  for (const node of TIMES.flatMap((name) => survey.named(name))) {
    const { text } = node;
    if (ZONELESS.test(text) && !ZONE.test(text)) {
      survey.warn('time-zone', node, `${node.localName} ${text} has no time zone.`, 'Write it in UTC, with a final Z.');
    }
  }
  if (!survey.isNumbered) return;
  checkNumbers(survey);
  checkLanguages(survey);
}
