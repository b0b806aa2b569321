/** Whether a dataset keeps to the feature catalogue of edition 2.0.0. */
import type { XmlElement } from '../../xml/index.js';
import {
  CANDIDATE_MODEL,
  CLASSES,
  CODES,
  CURRENT_MODEL,
  PROPERTIES,
  ROLES,
  type FeatureModel,
} from './feature-model.js';
import { isTrue, type Survey } from './survey.js';

/** What every GML or S-100 object may have. */
const isGeneric = ({ namespace }: XmlElement): boolean => /opengis\.net\/gml|\/s100gml\//.test(namespace);

function checkStranger(survey: Survey, child: XmlElement, owner: string): void {
  const name = child.localName;
  if (ROLES.has(name)) {
    survey.iho('S124_Dev0107', child, `${owner} does not have the role ${name}.`, 'Use a role of this class.');
  } else if (child.attribute('*:href') !== undefined) {
    survey.iho(
      'S124_Dev0109',
      child,
      `${name} is not a role in S-124.`,
      `The roles are ${[...ROLES.keys()].join(', ')}.`,
    );
  } else if (PROPERTIES.has(name)) {
    survey.iho('S124_Dev0122', child, `${name} is not an attribute of ${owner}.`, 'Move or remove it.');
  } else {
    survey.iho('S124_Dev121', child, `${name} is not an attribute in this edition.`, 'Check its spelling and case.');
  }
}

function checkObject(survey: Survey, node: XmlElement, model: FeatureModel): void {
  const owner = node.localName;
  const content = model.get(owner);
  if (!content) return;
  const counts = new Map<string, number>();
  for (const child of node.elements) {
    const name = child.localName;
    const allowed = content.get(name);
    if (!allowed) {
      if (!isGeneric(child)) checkStranger(survey, child, owner);
      continue;
    }
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    if (count === allowed.most + 1)
      survey.iho('S124_Dev0125', child, `${owner} has more than one ${name}.`, 'Keep only one.');
    checkObject(survey, child, model);
  }
  for (const [name, { least }] of content) {
    if (least > 0 && !counts.has(name) && !survey.partial && !isTrue(node.attribute('*:nil'))) {
      survey.iho('S124_Dev0103', node, `${owner} has no ${name}.`, 'Add it: it is mandatory.');
    }
  }
}

export function checkCatalogue(survey: Survey): void {
  if (!survey.isSecond) return;
  const model = survey.edition === '2.0' ? CURRENT_MODEL : CANDIDATE_MODEL;
  for (const member of survey.members) {
    if (CLASSES.has(member.localName)) checkObject(survey, member, model);
    else if (!isGeneric(member)) {
      survey.iho(
        'S124_Dev120',
        member,
        `${member.localName} is not a class in this edition.`,
        `The classes are ${[...CLASSES].join(', ')}.`,
      );
    }
  }
  for (const [name, codes] of CODES) {
    for (const node of survey.named(name)) {
      const code = node.attribute('code');
      if (code === undefined || codes.has(Number(code)) || (code === 'other' && name.startsWith('navwarnType')))
        continue;
      survey.iho('S124_Dev121', node, `${name} has no code ${code}.`, 'Use a code from the feature catalogue.');
    }
  }
}
