/** The Get and Get List interfaces, design 6.4 and 6.5. */
import { PropertyType, textProperty, type DatasetDescription, type Message } from '../../../formats/s124/message.js';
import { clip } from '../../../formats/text.js';
import type { XmlNode } from '../../../formats/xml/index.js';
import type { Catalogue } from './catalogue.js';
import { propertyFor, type Filters } from './filters.js';
import type { LifeCycle } from './life-cycle.js';
import type { Matching } from './matching.js';
import type { Messages } from './messages.js';
import type { Call, Entry, Filter } from './model.js';
import { Refusal } from './refusal.js';
import type { Sessions } from './sessions.js';

export function unknownIdentifier(id: string): Refusal {
  return new Refusal('unknown-identifier', `Nothing has the identifier "${clip(id, 80)}". list/ gives those in use.`);
}

export class Getting {
  constructor(
    private readonly messages: Messages,
    private readonly sessions: Sessions,
    private readonly lifeCycle: LifeCycle,
    private readonly catalogue: Catalogue,
    private readonly filters: Filters,
    private readonly matching: Matching,
  ) {}

  warning(call: Call): Response {
    this.sessions.sessionOf(call);
    return this.messages.dispatch(call, {
      getS124Information: (request) => this.getInformation(request),
      getDatasetStatus: (request) => this.getStatus(request),
    });
  }

  list(call: Call): Response {
    this.sessions.sessionOf(call);
    return this.messages.dispatch(call, {
      getAccessibleInformation: (request) =>
        this.messages.reply(request, { descriptions: this.listing(this.filters.readFilter(request, 'list')) }),
    });
  }

  getInformation(request: Message): Response {
    const entries = this.select(this.filters.readFilter(request, 'get'));
    return this.messages.reply(request, { datasets: entries.map((entry) => this.payloadOf(entry)) });
  }

  /** The datasets that a get returns. */
  select(filter: Filter): Entry[] {
    // A dataset does not show that it was cancelled, so an ended one goes only to a caller who asks for it.
    const { id, status, period } = filter;
    const isAskedFor = (entry: Entry): boolean =>
      status !== undefined ||
      period !== undefined ||
      (id !== undefined && !this.matching.subGroupsOf(entry).some((group) => group.id === id));
    return this.catalogue
      .entries()
      .filter(
        (each) => this.matching.matches(each, filter, 'get') && (this.lifeCycle.isInForce(each) || isAskedFor(each)),
      );
  }

  /** A dataset as it goes into `composedOf`. */
  payloadOf({ xml }: Entry): XmlNode {
    return { verbatim: xml };
  }

  getStatus(request: Message): Response {
    const id = propertyFor(request, 'id')?.value;
    if (id === undefined) throw new Refusal('bad-parameter', 'getDatasetStatus needs an S124DatasetIdentifier.');
    const code = { type: PropertyType.Enumeration, key: 'StatusCode', value: this.reportedStatus(id) };
    return this.messages.reply(request, { properties: [textProperty('DatasetID', id), code] });
  }

  reportedStatus(id: string): string {
    const named = this.catalogue.entries().filter((entry) => this.matching.answersTo(entry, id));
    if (named.length === 0) throw unknownIdentifier(id);
    return this.lifeCycle.statusCode(named.some((entry) => this.lifeCycle.isInForce(entry)));
  }

  /** The entries of a list: warnings, then sub-groups. */
  listing(filter: Filter): DatasetDescription[] {
    const entries = this.listed(filter);
    const groups = entries
      .filter((entry) => this.lifeCycle.isInForce(entry))
      .flatMap((entry) => this.matching.subGroupsOf(entry));
    const status = this.lifeCycle.statusCode(true);
    const byId = new Map(groups.map(({ id, name }) => [id, { id, status, description: `${name} sub-group` }]));
    return [...entries.map((entry) => this.describe(entry)), ...byId.values()];
  }

  listed(filter: Filter): Entry[] {
    return this.catalogue.entries().filter((entry) => this.matching.matches(entry, filter, 'list'));
  }

  describe(entry: Entry): DatasetDescription {
    const { title, texts, id } = entry.dataset;
    const description = title || clip(texts[0] ?? '', 200) || `${id.series} ${id.number}/${id.year}`;
    return { id: entry.id, status: this.lifeCycle.statusOf(entry), description };
  }
}
