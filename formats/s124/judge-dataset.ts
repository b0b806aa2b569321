import { error, type JudgeOptions, type Judgement } from '../judging/finding.js';
import { xsdFindings } from '../judging/xsd.js';
import { parseXml, type XmlElement } from '../xml/index.js';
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
import type { DecodedSource } from './source.js';
import { withoutTypeHints } from './validation.js';

const kind = 's124-dataset';

/** `tag` is the root's start tag. */
export function judgeDataset(
  document: DecodedSource,
  tag: XmlElement,
  edition: Edition,
  options: JudgeOptions,
): Judgement {
  const { source, text } = document;
  const names = EDITION_NAMES[edition];
  const isDataset = tag.localName === names.root;
  const choice = { namespace: tag.namespace, own: isDataset ? `s124/dataset-${edition}.xsd` : undefined };
  const first = xsdFindings(source, choice, options);
  // A schema can judge only what is well-formed, so the text needs no second parse.
  const root = first.schema.source === 'none' ? parseXml(source) : scanXml(text);
  const retry = first.schema.source === 'own' && first.findings.length > 0;
  const { schema, findings } = retry ? xsdFindings(withoutTypeHints(text, root), choice, options) : first;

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
