import { error, type JudgeOptions, type Judgement } from '../judging/finding.js';
import { xsdFindings } from '../judging/xsd.js';
import type { XmlElement } from '../xml/index.js';
import { scanXml } from '../xml/scan.js';
import { EDITION_NAMES } from './dataset.js';
import type { Edition } from './model.js';
import { checkCatalogue } from './rules/catalogue.js';
import { checkContent } from './rules/content.js';
import { checkFile } from './rules/file.js';
import { checkGeometry } from './rules/geometry.js';
import { checkLinks } from './rules/links.js';
import { Survey } from './rules/survey.js';
import { checkValues } from './rules/values.js';
import type { SavedText } from './source.js';
import { withoutTypeHints } from './validation.js';

const kind = 's124-dataset';

/** `tag` is the root's start tag. */
export function judgeDataset(document: SavedText, tag: XmlElement, edition: Edition, options: JudgeOptions): Judgement {
  const { text } = document;
  const names = EDITION_NAMES[edition];
  const isDataset = tag.localName === names.root;
  const choice = { namespace: tag.namespace, own: isDataset ? `s124/dataset-${edition}.xsd` : undefined };
  const first = xsdFindings(text, choice, options);
  // That has thrown unless the text is well-formed, so it needs no second parse.
  const root = scanXml(text);
  const plain = first.schema.source === 'own' && first.findings.length > 0 ? withoutTypeHints(text, root) : text;
  const { schema, findings } = plain === text ? first : xsdFindings(plain, choice, options);

  const survey = new Survey(root, edition, options.partial === true || !isDataset);
  if (!isDataset && !options.partial) {
    const message = `The root is ${tag.localName}, so this is not a whole dataset.`;
    survey.findings.push(error('s124-root', root.line, message, `Put the members inside ${names.root}.`));
  }
  const [violation] = findings;
  if (violation) {
    survey.iho('S124_Dev0112', violation, 'The dataset does not conform to its schema.', 'Mend each xsd finding.');
  }
  checkFile(survey, document);
  for (const check of [checkCatalogue, checkContent, checkValues, checkLinks, checkGeometry]) check(survey);
  return { kind, schema, findings: [...findings, ...survey.findings] };
}
