/** A Word document as it reads with its tracked changes accepted: a line for each paragraph and line break. */
import type { Entry } from 'yauzl';
import { InputError, messageOf } from '../errors.js';
import { LimitError, refuseExcess } from '../limits/bounds.js';
import { refuseLines } from '../limits/prose.js';
import { xmlExcess } from '../limits/xml.js';
import { openZip } from '../limits/zip.js';
import { parseXml, XmlElement } from '../xml/index.js';
import type { Specification } from './model.js';

const MOST_BYTES = 100 * 1024 * 1024;
/** Text that is mostly tags has passed the limit by here, which saves unpacking the rest. */
const EARLY_BYTES = 12 * 1024 * 1024;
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

async function partsOf(content: Uint8Array, nodes?: number): Promise<Map<string, XmlElement>> {
  const zip = await openZip(Buffer.from(content.buffer, content.byteOffset, content.length));
  const entries = new Map<string, Entry>();
  for await (const entry of zip.eachEntry()) {
    const name = WANTED.exec(String(entry.fileName))?.[1];
    if (name) entries.set(name, entry);
  }
  if ([...entries.values()].reduce((sum, each) => sum + each.uncompressedSize, 0) > MOST_BYTES)
    throw new InputError('its text is larger than 100 MB');
  const sources = new Map<string, Buffer>();
  for (const [name, entry] of entries) {
    // The stream fails if it holds more or less than the size that the zip declares.
    const bytes = Buffer.alloc(entry.uncompressedSize);
    let size = 0;
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      const before = size;
      size += chunk.copy(bytes, size);
      if (before < EARLY_BYTES && size >= EARLY_BYTES) refuseExcess(xmlExcess(bytes.subarray(0, size), { nodes }));
    }
    refuseExcess(xmlExcess(bytes, { nodes }));
    sources.set(name, bytes);
  }
  return new Map([...sources].map(([name, bytes]) => [name, parseXml(bytes)]));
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
function isHeading(paragraph: XmlElement, styles: Map<string, XmlElement>): boolean {
  const id = valueOf(below(paragraph, 'pPr', 'pStyle'));
  const style = id ? styles.get(id) : undefined;
  const outlined = [paragraph, style].some((each) => /^[0-8]$/.test(valueOf(below(each, 'pPr', 'outlineLvl'))));
  return outlined || /^(heading ?\d|title)$/i.test(valueOf(below(style, 'name')) || id);
}

export async function readDocx(content: Uint8Array, path: string, maxNodes?: number): Promise<Specification> {
  const parts = await partsOf(content, maxNodes).catch((error: unknown) => {
    if (error instanceof LimitError) throw error;
    throw new InputError(`${path} cannot be read as a .docx file: ${messageOf(error)}`);
  });
  const document = parts.get('document');
  if (!document) throw new InputError(`${path} is a zip file, but not a .docx file: it has no word/document.xml.`);
  const styles = new Map(elementsOf(parts.get('styles')).map((each) => [valueOf(each, 'styleId'), each]));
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
    refuseLines(texts.length, maxNodes);
  }
  const lines = texts.map((each, index) => ({ text: each, number: index + 1 }));
  return { text: texts.join('\n'), passages: [{ code: false, lines }], places };
}
