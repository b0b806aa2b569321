/** Markdown, and plain text, which is Markdown with no fences. Indented code is found as it is in prose. */
import { htmlPassages } from './html.js';
import type { Line, Passage } from './model.js';

const FENCE = /^((?:\s*>)*)\s*(?:[-*+] |\d+\. )?(`{3,}(?=[^`]*$)|~{3,}(?=[^~]*$))\s*\{?\.?([\w+#-]*)/;
const PROGRAM =
  /^(html|jsx?|tsx?|javascript|typescript|java|python|py|c|cpp|c\+\+|c#|cs|csharp|go|rust|ruby|php|css|sql|mermaid|diff)$/i;

/** A link that shows an address counts once, by its target. */
function withoutMarkup({ text, number }: Line): Line {
  return {
    number,
    text: text.replace(/^(?: {0,3}> ?)+/, '').replace(/\[https?:[^\]\s]*\]\((https?:[^)\s]*)\)/g, '$1'),
  };
}

export function markdownPassages(text: string): Passage[] {
  const lines = text.split('\n').map((each, index) => ({ text: each, number: index + 1 }));
  const passages: Passage[] = [];
  let prose: Line[] = [];
  const setOff = (blocks: Passage[]): void => {
    passages.push({ code: false, lines: prose }, ...blocks);
    prose = [];
  };
  const next = (from: number, closes: RegExp): number => {
    let index = from;
    while (index < lines.length && !closes.test(lines[index]?.text ?? '')) index++;
    return index;
  };
  let resume = 0;
  for (const [index, line] of lines.entries()) {
    if (index < resume) continue;
    const [, quoted, fence, language = ''] = FENCE.exec(line.text) ?? [];
    // A row of tildes under a line of text underlines a heading.
    const underline = fence?.startsWith('~') && fence.length > 4 && !language && lines[index - 1]?.text.trim();
    if (fence && !underline) {
      resume = next(index + 1, new RegExp(`^[\\s>]*${fence}+\\s*$`)) + 1;
      const body = lines.slice(index + 1, resume - 1);
      setOff(PROGRAM.test(language) ? [] : [{ code: true, lines: quoted ? body.map(withoutMarkup) : body }]);
    } else if (/^\s*<pre[\s>]/i.test(line.text) && next(index, /<\/pre>/i) < lines.length) {
      resume = next(index, /<\/pre>/i) + 1;
      const body = lines.slice(index, resume).map((each) => each.text);
      setOff(htmlPassages(body.join('\n'), line.number));
    } else {
      prose.push(withoutMarkup(line));
    }
  }
  setOff([]);
  return passages;
}
