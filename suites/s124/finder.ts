import type { Property } from '../../formats/s124/message.js';
import { DAY } from '../../formats/time.js';
import { geometry, period, type Box } from '../common/s124/properties.js';
import { contentOf, datasetsIn, type Service } from '../common/s124/service.js';
import { optionsOf, type GeometryEncoding } from '../common/s124/settings.js';
import { fail, statusMatches, untested, violationOf, type Context } from '../harness/index.js';
import type { Listed } from './register.js';
import { boxOf } from './specimens.js';
import { sameWarning } from './warning-ids.js';

export type Operation = 'get' | 'list';

const GEOMETRY_ENCODINGS: readonly GeometryEncoding[] = ['gml', 'gml-text', 'wkt'];

/** Central Asia, where no navigational warning is. */
const INLAND: Box = [88, 46, 89, 47];
const LONG_AGO = Date.UTC(1990, 0, 1);

const describe = ({ id, warning }: Listed): string =>
  `the warning ${id} (${warning.id.number}/${warning.id.year} of ${warning.id.series})`;

/** Asks Get or Get List about known warnings. Whatever else the target holds is passed over. */
export class Finder {
  private readonly context: Context;
  private readonly service: Service;
  private readonly operation: Operation;

  constructor(context: Context, service: Service, operation: Operation) {
    this.context = context;
    this.service = service;
    this.operation = operation;
  }

  async finds(listed: Listed, ...filters: Property[]): Promise<void> {
    if (!(await this.has(listed, filters, false))) fail(`the answer lacks ${describe(listed)}, which matches`);
  }

  /** Refusing a value that it does not know is one way for the target not to find the warning. */
  async misses(listed: Listed, ...filters: Property[]): Promise<void> {
    if (await this.has(listed, filters, true)) fail(`the answer has ${describe(listed)}, which does not match`);
  }

  /**
   * The design leaves the encoding open. The user's is taken as given; otherwise ours counts only once the target has
   * shown that it understands it, by finding the warning with it and not finding it somewhere else.
   */
  async geometryFilter(listed: Listed): Promise<(box: Box, hole?: Box) => Property> {
    const { geometryEncoding } = optionsOf(this.context);
    for (const encoding of geometryEncoding ? [geometryEncoding] : GEOMETRY_ENCODINGS) {
      const filter = (box: Box, hole?: Box): Property => geometry(box, encoding, hole);
      if (geometryEncoding || (await this.tells(listed, filter(boxOf(listed.warning)), filter(INLAND)))) return filter;
    }
    return untested('the target refuses or ignores Geometry as GML or WKT: set options.geometryEncoding');
  }

  async periodFilter(listed: Listed): Promise<(from: number, to: number) => Property> {
    const { periodEncoding } = optionsOf(this.context);
    const filter = (from: number, to: number): Property => period(from, to, periodEncoding ?? 'iso8601');
    const [always, never] = [filter(LONG_AGO, this.context.now() + 3650 * DAY), filter(LONG_AGO, LONG_AGO + DAY)];
    if (periodEncoding || (await this.tells(listed, always, never))) return filter;
    return untested('the target refuses or ignores TimePeriod as an ISO 8601 interval: set options.periodEncoding');
  }

  private async tells(listed: Listed, match: Property, miss: Property): Promise<boolean> {
    return !(await violationOf(() => this.finds(listed, match).then(() => this.misses(listed, miss))));
  }

  private async has({ id, warning }: Listed, filters: Property[], mayRefuse: boolean): Promise<boolean> {
    const reply = await this.service[this.operation](...filters);
    const message = mayRefuse && statusMatches(reply.status, '4xx') ? undefined : await contentOf(reply);
    if (!message) return false;
    if (this.operation === 'list') return (message.descriptions ?? []).some((entry) => entry.id === id);
    return datasetsIn(message).some((dataset) => sameWarning(dataset.id, warning.id));
  }
}
