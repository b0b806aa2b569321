/** The Get and Get List interfaces, design 6.4 and 6.5. */
import { PropertyType, textProperty, type DatasetDescription, type Message } from '../../../formats/s124/message.js';
import { clip } from '../../../formats/text.js';
import type { XmlNode } from '../../../formats/xml/index.js';
import { propertyFor } from './filters.js';
import { dispatch } from './messages.js';
import type { Call, Entry, Filter } from './model.js';
import type { Parts } from '../parts.js';
import { Refusal } from './refusal.js';

export interface GettingParts {
  warning(call: Call): Response;
  list(call: Call): Response;
  getInformation(request: Message): Response;
  getStatus(request: Message): Response;
  /** The datasets that a get returns. */
  select(filter: Filter): Entry[];
  /** A dataset as it goes into `composedOf`. */
  payloadOf(entry: Entry): XmlNode;
  reportedStatus(id: string): string;
  /** The entries of a list: warnings, then sub-groups. */
  listing(filter: Filter): DatasetDescription[];
  listed(filter: Filter): Entry[];
  describe(entry: Entry): DatasetDescription;
}

export function unknownIdentifier(id: string): Refusal {
  return new Refusal('unknown-identifier', `Nothing has the identifier "${clip(id, 80)}". list/ gives those in use.`);
}

export function getting(live: Parts): GettingParts {
  return {
    warning(call) {
      live.sessionOf(call);
      return dispatch(live, call, { getS124Information: live.getInformation, getDatasetStatus: live.getStatus });
    },

    list(call) {
      live.sessionOf(call);
      return dispatch(live, call, {
        getAccessibleInformation: (request) =>
          live.reply(request, { descriptions: live.listing(live.readFilter(request, 'list')) }),
      });
    },

    getInformation(request) {
      const entries = live.select(live.readFilter(request, 'get'));
      return live.reply(request, { datasets: entries.map((entry) => live.payloadOf(entry)) });
    },

    select(filter) {
      // A dataset does not show that it was cancelled, so an ended one goes only to a caller who asks for it.
      const { id, status, period } = filter;
      const isAskedFor = (entry: Entry): boolean =>
        status !== undefined ||
        period !== undefined ||
        (id !== undefined && !live.subGroupsOf(entry).some((group) => group.id === id));
      return live
        .entries()
        .filter((each) => live.matches(each, filter, 'get') && (live.isInForce(each) || isAskedFor(each)));
    },

    payloadOf: ({ xml }) => ({ verbatim: xml }),

    getStatus(request) {
      const id = propertyFor(request, 'id')?.value;
      if (id === undefined) throw new Refusal('bad-parameter', 'getDatasetStatus needs an S124DatasetIdentifier.');
      const code = { type: PropertyType.Enumeration, key: 'StatusCode', value: live.reportedStatus(id) };
      return live.reply(request, { properties: [textProperty('DatasetID', id), code] });
    },

    reportedStatus(id) {
      const named = live.entries().filter((entry) => live.answersTo(entry, id));
      if (named.length === 0) throw unknownIdentifier(id);
      return live.statusCode(named.some((entry) => live.isInForce(entry)));
    },

    listing(filter) {
      const entries = live.listed(filter);
      const groups = entries.filter((entry) => live.isInForce(entry)).flatMap((entry) => live.subGroupsOf(entry));
      const status = live.statusCode(true);
      const byId = new Map(groups.map(({ id, name }) => [id, { id, status, description: `${name} sub-group` }]));
      return [...entries.map((entry) => live.describe(entry)), ...byId.values()];
    },

    listed: (filter) => live.entries().filter((entry) => live.matches(entry, filter, 'list')),

    describe(entry) {
      const { title, texts, id } = entry.dataset;
      const description = title || clip(texts[0] ?? '', 200) || `${id.series} ${id.number}/${id.year}`;
      return { id: entry.id, status: live.statusOf(entry), description };
    },
  };
}
