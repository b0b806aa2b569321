/** Names the cause when a document is not well-formed. */
import { lineAt } from '../text.js';
import type { XmlSyntaxError } from '../xml/index.js';
import { error, type Finding } from './finding.js';

const HINTS: [RegExp, string][] = [
  [/EntityRef|xmlParseEntityRef/, 'Write & as &amp;, in a URL too.'],
  [/Entity '.*' not defined/, 'XML has only &amp; &lt; &gt; &quot; and &apos;. Write the character itself.'],
  [/Namespace prefix/, 'Declare the prefix with an xmlns attribute on this element or one around it.'],
  [/AttValue/, 'Put the value in straight quotes.'],
  [/tag mismatch|Premature end/, 'Close each element, innermost first, with the name that opened it.'],
  [/Extra content/, 'A document has one root element, and nothing after it.'],
];
const CURLY_QUOTE = /<[^<>]*?=\s*(?:[“”„‘’″]|"[^"<>]*[“”″](?=\s*[/?]?>|\s+[\w:.-]+\s*=))/g;

/** Moves white space from before the declaration to after it, which keeps the line numbers of the rest. */
export function withDeclarationFirst(text: string): { text: string; findings: Finding[] } {
  const [all, space = '', declaration] = /^(\s+)(<\?xml\s[^>]*>)/.exec(text) ?? [];
  if (!all) return { text, findings: [] };
  const message = 'There is white space before the XML declaration.';
  return {
    text: `${declaration}${space.replace(/[^\n]/g, '')}${text.slice(all.length)}`,
    findings: [error('well-formed', lineAt(text, space.length), message, 'Make <?xml the very first characters.')],
  };
}

export function syntaxFinding({ line, reason }: XmlSyntaxError, text: string): Finding {
  if (reason.includes('DOCTYPE')) {
    return error('doctype', line, 'A DOCTYPE is not allowed.', 'Remove it, and write out the text of any entities.');
  }
  const tags = text.replace(/<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>/g, (skipped) => skipped.replace(/[^\n]/g, ''));
  const [curly] = tags.matchAll(CURLY_QUOTE);
  const curlyLine = curly ? lineAt(tags, curly.index + curly[0].length) : Infinity;
  if (curlyLine <= line) {
    const hint = 'A word processor probably changed them. Use straight quotes (").';
    return error('well-formed', curlyLine, 'An attribute value is in curly quotes.', hint);
  }
  const [first = ''] = reason.replace(/^(?:xmlParse)?EntityRef: .*/, 'an & starts no reference').split('\n');
  const message = `The XML is not well-formed: ${first.replace(/\.$/, '')}.`;
  return error('well-formed', line, message, HINTS.find(([cause]) => cause.test(reason))?.[1]);
}
