/** What a warning says: its preamble, references and dates. */
import { error } from '../../judging/finding.js';
import { DAY } from '../../time.js';
import type { XmlElement } from '../../xml/index.js';
import { EDITION_NAMES, instantOf, named, valueOf } from '../dataset.js';
import { isPreamble, isTrue, type Survey } from './survey.js';
import { checkWarningTypes } from './warning-types.js';

const LOCAL_TYPES = ['1', '8', '12'];
const MOST_DAYS = 42;

function checkPreamble(survey: Survey, preamble: XmlElement): void {
  const [identifier] = named(preamble, 'messageSeriesIdentifier');
  if (!identifier && !survey.partial) {
    survey.findings.push(
      error(
        's124-preamble',
        preamble.line,
        'The preamble has no messageSeriesIdentifier.',
        'Give the series, number and year.',
      ),
    );
  }
  const [type] = identifier ? named(identifier, 'warningType') : [];
  const [international] = named(preamble, 'intService');
  const isLocal = type && (/^local/i.test(type.text) || LOCAL_TYPES.includes(type.attribute('code') ?? ''));
  if (international && isTrue(international.text) && isLocal) {
    survey.iho(
      'S124_Dev0135',
      international,
      'A local warning is marked as international.',
      'Set intService to false, or change warningType.',
    );
  }
  const [cancellation] = named(preamble, 'cancellationDate');
  if (cancellation) {
    const days =
      ((instantOf(cancellation.text) ?? NaN) - (instantOf(valueOf(preamble, 'publicationTime')) ?? NaN)) / DAY;
    if (days > MOST_DAYS) {
      survey.iho(
        'S124_Dev0136',
        cancellation,
        `The warning lasts more than ${MOST_DAYS} days.`,
        'Cancel it sooner, and issue it again if need be.',
      );
    }
  }
  checkWarningTypes(survey, preamble);
}

/** A series may well reach the number 2024 in 2024, so an MRN that has the number settles it. */
function checkYearAsNumber(survey: Survey, identifier: XmlElement): void {
  const [number] = named(identifier, 'warningNumber');
  const year = valueOf(identifier, 'year');
  if (!number || year?.length !== 4 || number.text !== year) return;
  const mrn = valueOf(identifier, 'warningIdentifier', 'interoperabilityIdentifier') ?? '';
  const numbers = mrn.split(/\D+/);
  const years = numbers.filter((each) => each === year).length;
  if (years > 1 || (years === 1 && numbers.includes(year.slice(2)))) return;
  survey.warn(
    'year-as-number',
    number,
    `The warningNumber of a reference is ${year}, the same as its year.`,
    `Give the number of the warning that is meant${mrn && ` (${mrn})`}.`,
  );
}

function checkReference(survey: Survey, reference: XmlElement): void {
  const listed = named(reference, 'messageSeriesIdentifier', 'messageReference');
  for (const identifier of listed) checkYearAsNumber(survey, identifier);
  const [flag] = named(reference, 'noMessageOnHand');
  if (!flag?.text) return;
  if (isTrue(flag.text) && listed.length > 0) {
    survey.iho('S124_Dev0123', flag, 'noMessageOnHand is true, yet warnings are listed.', 'Set it to false.');
  } else if (!isTrue(flag.text) && listed.length === 0 && !survey.partial) {
    survey.iho(
      'S124_Dev0124',
      flag,
      'noMessageOnHand is false, yet no warning is listed.',
      'List the warnings, or set it to true.',
    );
  }
}

function checkDateRange(survey: Survey, range: XmlElement): void {
  const [start, end] = [valueOf(range, 'dateStart'), valueOf(range, 'dateEnd')];
  if (start && start === end) {
    survey.iho('S124_Dev0126', range, `The range starts and ends on ${start}.`, 'Check both dates.');
  } else if (start && !end && !survey.partial) {
    survey.iho('S124_Dev0127', range, 'The range has a start but no end.', 'Add dateEnd, or remove dateStart.');
  } else if (end && !start && !survey.partial) {
    survey.iho('S124_Dev0128', range, 'The range has an end but no start.', 'Add dateStart, or remove dateEnd.');
  }
}

export function checkContent(survey: Survey): void {
  const [preamble, second] = survey.members.filter(isPreamble);
  if (preamble) checkPreamble(survey, preamble);
  else if (!survey.partial) {
    const message = `The dataset has no ${EDITION_NAMES[survey.edition].preamble}.`;
    survey.findings.push(error('s124-preamble', survey.root.line, message, 'Add one: it identifies the warning.'));
  }
  if (second && survey.isSecond) {
    survey.findings.push(
      error(
        's124-preamble',
        second.line,
        'The dataset has a second preamble.',
        'Give each warning a dataset of its own.',
      ),
    );
  }
  for (const member of survey.members) if (member.localName.endsWith('References')) checkReference(survey, member);
  for (const range of survey.named('fixedDateRange')) checkDateRange(survey, range);
  for (const number of survey.named('warningNumber')) {
    if (/^0+$/.test(number.text)) survey.iho('S124_Dev0137', number, 'The warning number is 0.', 'Numbers start at 1.');
  }
}
