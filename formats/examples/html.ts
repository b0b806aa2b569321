/** The text of an HTML page as a reader sees it, with the line of the file that each piece is on. */
import { decodeHTML } from 'entities/decode';
import { lineEnds } from './elision.js';
import type { Line, Passage } from './model.js';

const TOKEN =
  /<!--[^]*?-->|<(script|style|title|del)\b[^]*?<\/\1\s*>|<[!?][^>]*>|<(\/?)([a-z][\w:-]*)(?:"[^"]*"|'[^']*'|[^<>"'])*>|\n|[^<\n]+|</gi;
const CODE = /^(pre|textarea)$/;
const BLOCK = /^(p|div|li|dt|dd|tr|td|th|h[1-6]|table|ul|ol|blockquote|caption|section|figcaption)$/;
const WRAPPED_URL = /https?:\/\/\S*$/;

export function isHtml(text: string): boolean {
  const start = text.slice(0, 20_000).replace(/<!--[^]*?-->|<\?xml[^>]*>/g, '');
  if (/^\s*<(!doctype\s+html|html|head|body)\b/i.test(start)) return true;
  return (
    /^\s*<(h[1-6]|p|div|pre|table|section|article|main|meta|title)[\s>]/i.test(start) && !/^(```|~~~|#+ )/m.test(text)
  );
}

export function htmlPassages(html: string, firstLine = 1): Passage[] {
  let number = firstLine;
  let passage: Passage = { code: false, lines: [] };
  const passages = [passage];
  const links: Passage[] = [];
  let line: Line | undefined;
  let link: Line | undefined;
  const append = (text: string): void => {
    if (!line) passage.lines.push((line = { text: '', number }));
    line.text += text;
  };
  for (const [token, , closing, tag] of html.matchAll(TOKEN)) {
    const name = tag?.toLowerCase() ?? '';
    if (CODE.test(name)) {
      passages.push((passage = { code: !closing, lines: [] }));
      line = undefined;
    } else if (token === '\n' || name === 'br' || BLOCK.test(name)) {
      line = undefined;
    } else if (name === 'a' && !closing) {
      const target = /\shref\s*=\s*["']?(https?:[^"'\s>]+)/i.exec(token)?.[1];
      link = target && !passage.code ? { text: decodeHTML(target), number } : undefined;
    } else if (name === 'a') {
      // A link that shows its address is read from its text, and must not count twice.
      if (link && !WRAPPED_URL.test(line?.text.trim() ?? '')) links.push({ code: false, lines: [link] });
      link = undefined;
    } else if (name === 'code' && !passage.code) {
      append('`');
    } else if (token === '<' || !token.startsWith('<')) {
      append(decodeHTML(token));
    }
    number += lineEnds(token).length;
  }
  return [...links.reverse(), ...passages];
}
