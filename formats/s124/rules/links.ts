/** Ids, links and associations. */
import { ROLES } from './feature-model.js';
import { isPreamble, type Attributed, type Survey } from './survey.js';

const ASSOCIATIONS = new Set([...ROLES.values()].map(({ association }) => association.toLowerCase()));
const lowerCase = (text: string): string => text.toLowerCase();

function checkUnresolved(survey: Survey, { node, value }: Attributed): void {
  const link = `The link ${node.localName} to "${value}"`;
  const hint = 'Write # and the gml:id of an object in this dataset.';
  if (!value.startsWith('#')) {
    if (survey.isNumbered) survey.warn('100_0172', node, `${link} does not name an object of this dataset.`, hint);
    else if (survey.targets.has(`#${value}`)) survey.warn('dangling-link', node, `${link} lacks its #.`, hint);
  } else if (!survey.partial) {
    survey.warn(survey.isNumbered ? '100_0178' : 'dangling-link', node, `${link} points nowhere.`, hint);
  }
}

/** GML names an association only in an optional arcrole, which may end in the association, the role, or both. */
function checkArcrole(survey: Survey, { node }: Attributed, association: string): void {
  const steps = node.attribute('*:arcrole')?.split(/[/#:]/).map(lowerCase);
  if (!steps || steps.includes(lowerCase(association))) return;
  const role = node.localName;
  const other = steps.find((step) => ASSOCIATIONS.has(step));
  const hint = `The role ${role} belongs to ${association}.`;
  if (other && steps.at(-1) === lowerCase(role)) {
    survey.iho('S124_Dev0111', node, `The arcrole puts ${role} in the association ${other}.`, hint);
  } else if (other) {
    survey.iho('S124_Dev0106', node, `The association ${other} does not join these objects.`, hint);
  } else if (steps.at(-1) !== lowerCase(role)) {
    survey.iho('S124_Dev0108', node, 'The arcrole names no association of S-124.', hint);
  }
}

export function checkLinks(survey: Survey): void {
  for (const { node, value } of survey.repeatedIds) {
    survey.iho('S124_Dev0102', node, `The gml:id ${value} is used twice.`, 'Give each object an id of its own.');
  }
  let preambleIsLinked = false;
  for (const link of survey.links) {
    const { node, value, member } = link;
    const target = survey.targets.get(value);
    const role = ROLES.get(node.localName);
    if (!target) checkUnresolved(survey, link);
    else if (member && target !== member) preambleIsLinked ||= isPreamble(member) || isPreamble(target);
    if (!role) continue;
    // The editions differ in the case of class names.
    if (target && !lowerCase(target.localName).endsWith(lowerCase(role.target).replace('navwarn', ''))) {
      survey.iho(
        'S124_Dev0110',
        node,
        `${node.localName} points to a ${target.localName}.`,
        `It may point only to a ${role.target}.`,
      );
    }
    if (survey.isSecond) checkArcrole(survey, link, role.association);
  }
  const preamble = survey.members.find(isPreamble);
  if (preamble && !preambleIsLinked && !survey.partial) {
    survey.iho(
      'S124_Dev0132',
      preamble,
      'The preamble is linked to no part and no reference.',
      'Give a part a header, or the preamble theReferences.',
    );
  }
}
