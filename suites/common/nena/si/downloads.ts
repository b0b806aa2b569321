import { rmSync } from 'node:fs';
import { expect, fail, show, untested, type Context, type Query } from '../../../harness/index.js';
import type { SpatialInterface } from './client.js';
import type { Survey } from './findings.js';
import { isNumeric } from './model.js';
import { DECODABLE, plainCoding, unpack, type Package, type Unpacked } from './unpack.js';

/** A request for data. */
export interface Order {
  path: string;
  query: Query;
}

export function changed({ path, query }: Order, changes: Query): Order {
  return { path, query: { ...query, ...changes } };
}

export function oneTransaction(id: string): Order {
  return { path: `transactions/${encodeURIComponent(id)}`, query: {} };
}

export function discard(packages: readonly Package[]): void {
  for (const { file } of packages) rmSync(file, { force: true });
}

/** The transaction of each package, if their names give each a different one of `ids`. */
export function idsByName(packages: readonly Package[], ids: readonly string[]): string[] | undefined {
  const known = new Set(ids);
  const idIn = ({ name }: Package): string | undefined => {
    const numbers = (name.match(/\d+/g) ?? []).flatMap((digits) => [digits.replace(/^0+(?=.)/, ''), digits]);
    const opaque = (): string[] => ids.filter((id) => !isNumeric(id) && name.includes(id));
    return numbers.findLast((each) => known.has(each)) ?? opaque().sort((a, b) => b.length - a.length)[0];
  };
  const found = packages.flatMap((each) => idIn(each) ?? []);
  return new Set(found).size === packages.length ? found : undefined;
}

/** In the order of their transactions if their names tell it, and otherwise as they came. */
export function inOrder(packages: readonly Package[], ids: readonly string[]): Package[] {
  const named = idsByName(packages, ids) ?? [];
  const byId = new Map(named.map((id, index) => [id, packages[index]]));
  return named.length > 0 ? [...new Set(ids)].flatMap((id) => byId.get(id) ?? []) : [...packages];
}

/** The operations that return data, in either profile. */
export class Downloads {
  private readonly context: Context;
  private readonly si: SpatialInterface;
  private readonly survey: Survey;

  constructor({ context, si, survey }: { context: Context; si: SpatialInterface; survey: Survey }) {
    this.context = context;
    this.si = si;
    this.survey = survey;
  }

  /** In the prose, `ids` may be any transactionIdsList. */
  delta(ids: string): Order {
    const { formatName } = this;
    return this.si.profile === 'prose'
      ? { path: 'transactions/details', query: { transactionIdsList: ids, formatName } }
      : { path: 'transactions/export', query: { transactionId: ids, formatName } };
  }

  from(transactionId: string): Order {
    return { path: 'transactions/export/from', query: { transactionId, formatName: this.formatName } };
  }

  snapshot(): Order {
    const { codings } = this.survey;
    const listed = [...DECODABLE, 'identity', 'chunked'].flatMap((known) =>
      codings.filter((each) => plainCoding(each) === known),
    );
    if (codings.length > 0 && listed.length === 0)
      untested(`a snapshot needs a coding, and we can undo none of ${codings.join(', ')}`);
    return { path: 'snapshot', query: { formatName: this.formatName, transferCoding: listed[0] ?? 'gzip' } };
  }

  /** Each operation that takes a format. */
  everyKind(id: string): Order[] {
    return [this.delta(id), this.si.profile === 'prose' ? this.snapshot() : this.from(id)];
  }

  /** A 200, whatever it holds. */
  async unpacked({ path, query }: Order): Promise<Unpacked> {
    const download = await this.si.download(path, query);
    expect(download.reply, path).toHaveStatus(200);
    const unpacked = await unpack(this.context, download, String(query.transferCoding ?? ''));
    const { escapingName, reply } = unpacked;
    if (escapingName) fail(`the zip has the name ${show(escapingName)}, which leads out of its folder`, reply);
    return unpacked;
  }

  /** A 200 with at least one package. */
  async fetch(order: Order): Promise<Unpacked> {
    const unpacked = await this.unpacked(order);
    const { reply, packages } = unpacked;
    if (packages.length > 0) return unpacked;
    return fail(`the reply to ${order.path} (${reply.mediaType || 'no media type'}) holds no GeoPackage`, reply);
  }

  async packagesOf(id: string): Promise<Package[]> {
    return this.named(this.delta(id), `the package of transaction ${id}`);
  }

  async snapshotPackages(): Promise<Package[]> {
    return this.named(this.snapshot(), 'the snapshot');
  }

  /** Reads one transaction's package, and frees the disk of it. */
  async read<T>(id: string, use: (packages: Package[]) => T): Promise<T> {
    const packages = await this.packagesOf(id);
    try {
      return use(packages);
    } finally {
      discard(packages);
    }
  }

  private async named(order: Order, name: string): Promise<Package[]> {
    return (await this.fetch(order)).packages.map(({ file }) => ({ file, name }));
  }

  private get formatName(): string {
    return this.survey.formatName ?? untested('needs the name of the GeoPackage format: set options.formatName');
  }
}
