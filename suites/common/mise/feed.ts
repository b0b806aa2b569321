/** Reads a search result, of either edition. */
import { ATOM, MISE } from '../../../formats/mise/namespaces.js';
import { parseXml, XmlSyntaxError, type XmlElement } from '../../../formats/xml/index.js';
import { expect, type Reply } from '../../harness/index.js';
import type { Specimen } from './drafts.js';

export const RECORDSET = 'mise-recordset';
export const NS = { ...MISE, atom: ATOM };

export interface Entry {
  element: XmlElement;
  id: string | undefined;
  /** The link to the record. */
  link: URL | undefined;
  /** Where the record's own elements are: the entry, or the XML that it carries as escaped text. */
  content: XmlElement;
  /** The record's id as the entry's id, link and content each give it. */
  names: (string | undefined)[];
}

export interface Feed {
  root: XmlElement;
  links: URL[];
  entries: Entry[];
  /** The next page of a recordset. */
  next?: URL;
}

/** A query parameter, with its name in any case. */
export function parameterOf(url: URL | undefined, name: string): string | undefined {
  return [...(url?.searchParams ?? [])].find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}

function baseOf(element: XmlElement, outer: string): string {
  return URL.parse(element.attribute('*:base') ?? '', outer)?.href ?? outer;
}

function linksOf(parent: XmlElement, base: string): URL[] {
  return parent.all('atom:link', NS).flatMap((link) => {
    const href = link.attribute('href');
    return (href !== undefined && URL.parse(href, baseOf(link, base))) || [];
  });
}

function escapedXml(entry: XmlElement): XmlElement | undefined {
  const holders = [...entry.all('atom:summary', NS), ...entry.all('atom:content', NS)];
  const text = holders.find((holder) => holder.elements.length === 0 && holder.text.startsWith('<'))?.text;
  try {
    return text === undefined ? undefined : parseXml(text);
  } catch (error) {
    if (error instanceof XmlSyntaxError) return undefined;
    throw error;
  }
}

function entryOf(element: XmlElement, base: string): Entry {
  const links = linksOf(element, baseOf(element, base));
  const id = element.textOf('atom:id', NS);
  const link = links.find((each) => parameterOf(each, 'recordid') !== undefined) ?? links[0];
  const content = element.first('//*:Message') ? element : (escapedXml(element) ?? element);
  const names = [id, parameterOf(link, 'recordid'), content.textOf('//mda:RecordIDURI', NS)];
  return { element, id, link, content, names };
}

export function feedOf(reply: Reply): Feed {
  const root = reply.xml();
  expect(`{${root.namespace}}${root.localName}`, 'the root element').toEqual(`{${ATOM}}feed`);
  const base = baseOf(root, reply.url.href);
  return { root, links: linksOf(root, base), entries: root.all('atom:entry', NS).map((each) => entryOf(each, base)) };
}

/** One page of the later edition. Each record stands for an entry, which has no link. */
export function pageOf(reply: Reply): Feed {
  const root = reply.xml();
  expect(root.localName, 'the root element').toEqual(RECORDSET);
  const entries = root.all('*:Message').map((element): Entry => {
    const id = element.textOf('*:RecordIDURI');
    return { element, id, link: undefined, content: element, names: [id] };
  });
  const link = root.attribute('nextQuery')?.trim();
  const next = link
    ? expect(URL.parse(link, reply.url.href), `the URL in nextQuery "${link}"`).toBePresent()
    : undefined;
  return { root, links: [], entries, next };
}

/** An Atom feed or a page of a recordset, whichever it is. */
export function resultsOf(reply: Reply): Feed {
  return reply.xml().localName === RECORDSET ? pageOf(reply) : feedOf(reply);
}

/** Knows an entry by its id, its link or its content, so that a defect in one of them fails only the check for it. */
export function entriesFor(feed: Feed, { id, entityId }: Pick<Specimen, 'id' | 'entityId'>): Entry[] {
  const provides = ({ link }: Entry): boolean => !entityId || (parameterOf(link, 'entityid') ?? entityId) === entityId;
  return feed.entries.filter((entry) => entry.names.includes(id) && provides(entry));
}
