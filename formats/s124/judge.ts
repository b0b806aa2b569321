/** Judges an S-124 service message, dataset or exchange catalogue. */
import type { JudgeOptions, Judgement } from '../judging/finding.js';
import { decodeXml } from '../xml/decode.js';
import type { XmlSource } from '../xml/index.js';
import { scanRootTag } from '../xml/scan.js';
import { editionOf } from './dataset.js';
import { judgeDataset } from './judge-dataset.js';
import { judgeExchangeSet } from './judge-exchange-set.js';
import { judgeMessage } from './judge-message.js';
import { MESSAGE_ROOT } from './message.js';

/**
 * Undefined for any other kind of document. Throws `XmlSyntaxError` for one of ours that is not well-formed. A caller
 * that has decoded the source gives its bytes as `saved`, for the rules on size and encoding.
 */
export function judgeS124(source: XmlSource, options: JudgeOptions, saved = source): Judgement | undefined {
  const document = { text: typeof source === 'string' ? source : decodeXml(source).text, saved };
  const tag = scanRootTag(document.text);
  if (!tag) return undefined;
  const edition = editionOf(tag);
  let judgement: Judgement | undefined;
  if (tag.localName === MESSAGE_ROOT) judgement = judgeMessage(document, options);
  else if (tag.localName === 'S100_ExchangeCatalogue') judgement = judgeExchangeSet(document.text, options);
  else if (edition) judgement = judgeDataset(document, tag, edition, options);
  judgement?.findings.sort((a, b) => a.line - b.line);
  return judgement;
}
