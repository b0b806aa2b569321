/** Searches, and splits a search whose result is too large. */
import type { Found, Search } from '../../../../fixtures/mise/query-task.js';
import { ATOM, MISE } from '../../../../formats/mise/namespaces.js';
import { isoDateTime, MINUTE } from '../../../../formats/time.js';
import type { XmlElement } from '../../../../formats/xml/index.js';
import { documentOf, type Session } from './session.js';

export interface Entry {
  link: string;
  found: Partial<Found>;
}

const NAMESPACES = { ...MISE, atom: ATOM };

export class Searching {
  constructor(private readonly session: Session) {}

  async search(search: Search): Promise<Entry[]> {
    const answer = await this.session.get(this.searchUrl(search));
    if (answer.status !== 413) return this.entriesOf(documentOf(answer));
    const entries: Entry[] = [];
    for (const part of this.narrow(search)) entries.push(...(await this.search(part)));
    // A record on the border is in both parts.
    return [...new Map(entries.map((entry) => [entry.link, entry])).values()];
  }

  queryOf({ parameters, period, box, scope }: Search): Record<string, string> {
    const text = (value: string | number | boolean): string =>
      value === true ? 'T' : value === false ? 'F' : `${value}`;
    const values = {
      ...parameters,
      ...(period && { start: this.timeOf(period.from), end: this.timeOf(period.to) }),
      ...(box && { ulat: box.north, ulng: box.west, llat: box.south, llng: box.east }),
      ...(scope && { Scope: scope }),
    };
    return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, text(value)]));
  }

  searchUrl(search: Search): string {
    const pairs = Object.entries(this.queryOf(search)).map((pair) => pair.map(encodeURIComponent).join('='));
    return `search/${search.type}?${pairs.join('&')}`;
  }

  timeOf(local: string): string {
    return isoDateTime(Date.parse(local));
  }

  /** Searches that together cover one which got 413. */
  narrow(search: Search): Search[] {
    const { from = '', to = '' } = search.period ?? {};
    const length = Date.parse(to) - Date.parse(from);
    if (!(length > MINUTE)) throw new Error('Too many records match, and there is no period left to split.');
    const middle = isoDateTime(Date.parse(from) + length / 2);
    return [
      { ...search, period: { from, to: middle } },
      { ...search, period: { from: middle, to } },
    ];
  }

  entriesOf(feed: XmlElement): Entry[] {
    return feed.all('atom:entry', NAMESPACES).map((entry) => {
      const links = entry.all('atom:link', NAMESPACES);
      const link = links.find((each) => (each.attribute('rel') ?? 'alternate') === 'alternate');
      const vesselName = entry.textOf('atom:summary//m:VesselName', NAMESPACES);
      return {
        link: link?.attribute('href') ?? '',
        found: { recordId: entry.textOf('atom:id', NAMESPACES), vesselName },
      };
    });
  }
}
