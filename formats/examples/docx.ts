/** A Word document as it reads with its tracked changes accepted: a line for each paragraph and line break. */
import { buffer } from 'node:stream/consumers';
import { InputError, messageOf } from '../errors.js';
import { parseXml, XmlElement } from '../xml/index.js';
import type { Specification } from './model.js';

const MOST_BYTES = 100 * 1024 * 1024;
const WANTED = /^word\/(document|styles)\d*\.xml$/;
const UNSEEN = new Set(['del', 'moveFrom', 'pPr', 'rPr', 'Fallback']);
const CHARACTERS: Record<string, string> = { tab: '\t', br: '\n', cr: '\n', noBreakHyphen: '-' };

const local = ({ name }: { name: string }): string => name.slice(name.indexOf(':') + 1);
const elementsOf = (parent?: XmlElement): XmlElement[] =>
  parent?.children.filter((each) => each instanceof XmlElement) ?? [];
const below = (parent: XmlElement | undefined, ...path: string[]): XmlElement | undefined =>
  path.reduce((at, name) => elementsOf(at).find((each) => local(each) === name), parent);
const valueOf = (element?: XmlElement, name = 'val'): string =>
  element?.attributes.find((each) => local(each) === name)?.value ?? '';

async function partsOf(content: Uint8Array): Promise<Map<string, XmlElement>> {
  const { default: yauzl } = await import('yauzl');
  const zip = await yauzl.fromBufferPromise(Buffer.from(content), { decodeStrings: false });
  const parts = new Map<string, XmlElement>();
  for await (const entry of zip.eachEntry()) {
    const name = WANTED.exec(String(entry.fileName))?.[1];
    if (!name) continue;
    if (entry.uncompressedSize > MOST_BYTES) throw new InputError('its text is larger than 100 MB');
    parts.set(name, parseXml(await buffer(await zip.openReadStreamPromise(entry))));
  }
  return parts;
}

/** A text box is anchored in a paragraph, and its own paragraphs follow that one. */
function* paragraphsIn(parent: XmlElement): Generator<XmlElement> {
  for (const child of elementsOf(parent)) {
    if (UNSEEN.has(local(child)) || below(child, 'trPr', 'del')) continue;
    if (local(child) === 'p') yield child;
    yield* paragraphsIn(child);
  }
}

function textOf(element: XmlElement): string {
  const name = local(element);
  if (name === 't') return element.children.filter((each) => typeof each === 'string').join('');
  if (UNSEEN.has(name) || name === 'txbxContent') return '';
  return CHARACTERS[name] ?? elementsOf(element).map(textOf).join('');
}

/** A style's id is in the author's language, but its name is always in English. */
function isHeading(paragraph: XmlElement, styles: XmlElement[]): boolean {
  const id = valueOf(below(paragraph, 'pPr', 'pStyle'));
  const style = styles.find((each) => id && valueOf(each, 'styleId') === id);
  const outlined = [paragraph, style].some((each) => /^[0-8]$/.test(valueOf(below(each, 'pPr', 'outlineLvl'))));
  return outlined || /^(heading ?\d|title)$/i.test(valueOf(below(style, 'name')) || id);
}

export async function readDocx(content: Uint8Array, path: string): Promise<Specification> {
  const parts = await partsOf(content).catch((error: unknown) => {
    throw new InputError(`${path} cannot be read as a .docx file: ${messageOf(error)}`);
  });
  const document = parts.get('document');
  if (!document) throw new InputError(`${path} is a zip file, but not a .docx file: it has no word/document.xml.`);
  const styles = elementsOf(parts.get('styles'));
  const texts: string[] = [];
  const places: string[] = [];
  let [heading, count, text] = ['', 0, ''];
  for (const paragraph of paragraphsIn(document)) {
    text += textOf(paragraph);
    // With its mark deleted, a paragraph runs on into the next.
    if (['del', 'moveFrom'].some((change) => below(paragraph, 'pPr', 'rPr', change))) continue;
    if (text.trim() && isHeading(paragraph, styles)) [heading, count] = [text.replace(/\s+/g, ' ').trim(), 0];
    else if (text.trim()) count++;
    const place = [heading && `"${heading}"`, count > 0 && `paragraph ${count}`].filter(Boolean).join(', ');
    for (const line of text.split('\n')) {
      texts.push(line);
      places.push(place);
    }
    text = '';
  }
  const lines = texts.map((each, index) => ({ text: each, number: index + 1 }));
  return { text: texts.join('\n'), passages: [{ code: false, lines }], places };
}
