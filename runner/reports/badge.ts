import { element, toXml, type XmlElement } from '../../formats/xml/index.js';
import type { Results } from '../results.js';
import { qualified, standing } from './claim.js';

const COLOURS = { conformant: '#1d6b4f', failing: '#a8261c', incomplete: '#85600a', 'no claim': '#5b6672' };
const CHARACTER_WIDTH = 6.5;
const PADDING = 7;

const widthOf = (text: string): number => Math.ceil(text.length * CHARACTER_WIDTH) + 2 * PADDING;

/** `textLength` makes the text fit whichever font the viewer has. */
function field(text: string, x: number, fill: string): XmlElement[] {
  const width = widthOf(text);
  return [
    element('rect', { x, width, height: 20, fill }),
    element('text', { x: x + PADDING, y: 14, textLength: width - 2 * PADDING, fill: '#fff' }, text),
  ];
}

/** The word "conformant" appears only with a claim: "not conformant" is too easily misread at this size. */
export function badgeSvg(results: Results): string {
  const words = standing(results);
  const state = words === 'not conformant' ? 'failing' : words;
  const message = qualified(state, results);
  const label = results.suites.map(({ id }) => id).join(' + ') || 'Plumbline';
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width: widthOf(label) + widthOf(message),
    height: 20,
    role: 'img',
    'font-family': 'Verdana, DejaVu Sans, sans-serif',
    'font-size': 11,
  };
  const title = element('title', {}, `Plumbline, ${label}: ${message}`);
  const fields = [...field(label, 0, '#26323f'), ...field(message, widthOf(label), COLOURS[state])];
  return `${toXml(element('svg', attributes, title, fields))}\n`;
}
