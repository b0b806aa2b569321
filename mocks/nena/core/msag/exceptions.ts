import { InputError } from '../../../../formats/errors.js';
import type { Feature } from '../../../../formats/geopackage/model.js';
import { ADDRESSES } from '../../../../formats/nena/layers.js';
import { EXCEPTION_LAYER } from '../../../../formats/nena/msag-exceptions.js';
import type { Civic } from '../../../../formats/pidf-lo/index.js';
import { civicOfAddress } from '../civic-fields.js';
import { printable } from '../../../../formats/text.js';
import type { Store } from '../../../host/store.js';

/** An address number as the MSAG has it. */
export interface MsagNumber {
  number: string;
  suffix?: string;
}

export interface NumberException extends MsagNumber {
  nguid: string;
  /** The NGUID of its address point. */
  site: string;
}

/** `12` with the suffix `A` is `012 a` too. `12` with the suffix `1/2` is not `121/2`. */
export function spellingOf({ number, suffix = '' }: MsagNumber): string {
  const parts = `${number} ${suffix}`.toUpperCase().match(/\d+|[^\d\s]+/g) ?? [];
  return parts.map((part) => part.replace(/^0+(?=\d)/, '')).join(' ');
}

function refusal(nguid: string, field: string, message: string): InputError {
  return new InputError(printable(`Layer ${EXCEPTION_LAYER.name}, feature ${nguid}, field ${field}: ${message}`));
}

function exceptionOf({ properties }: Feature): NumberException {
  const text = (field: string): string => String(properties[field] ?? '').trim();
  const empty = EXCEPTION_LAYER.columns.find(({ name, notNull }) => notNull && text(name) === '');
  if (empty) throw refusal(text('NGUID'), empty.name, 'it needs a value.');
  return { nguid: text('NGUID'), site: text('SSAP_NGUID'), number: text('MSAG_Num'), suffix: text('MSAG_Suf') };
}

/** The MSAG Street Number Exception layer. It is the conversion service's own: the Spatial Interface does not export it. */
export class NumberExceptions {
  private readonly store: Store;

  constructor(store: Store) {
    this.store = store;
  }

  /** Inserts or updates by NGUID. Call it inside a transaction, since it may refuse a later one. */
  put(exceptions: readonly NumberException[]): void {
    const { store } = this;
    // All go first, so that one upload can swap the address points of two.
    for (const { nguid } of exceptions) this.remove(nguid);
    for (const exception of exceptions) {
      const { nguid, site, number, suffix } = exception;
      const other = store.get<{ nguid: string }>('SELECT nguid FROM number_exceptions WHERE site = ?', site);
      if (other) throw refusal(nguid, 'SSAP_NGUID', `that address point already has the exception ${other.nguid}.`);
      const row = [nguid, site, number, suffix || null, spellingOf(exception)];
      store.run('INSERT INTO number_exceptions VALUES (?, ?, ?, ?, ?)', ...row);
    }
  }

  /** These two take the rows of an upload, and return how many exceptions changed. */
  publish(features: Iterable<Feature>): number {
    const exceptions = Array.from(features, exceptionOf);
    this.put(exceptions);
    return exceptions.length;
  }

  delete(features: Iterable<Feature>): number {
    return [...features].reduce((sum, { properties }) => sum + this.remove(String(properties.NGUID)), 0);
  }

  clear(): void {
    this.store.run('DELETE FROM number_exceptions');
  }

  of(site: string): MsagNumber | undefined {
    const sql = 'SELECT number, suffix FROM number_exceptions WHERE site = ?';
    const row = this.store.get<{ number: string; suffix: string | null }>(sql, site);
    return row && { number: row.number, suffix: row.suffix ?? undefined };
  }

  /** The atlas ids of the current address points on a street that have this exception. `street` is a `nameKey`. */
  pointsSpelt(number: MsagNumber, street: string): number[] {
    const sql = `SELECT v.id FROM number_exceptions e
                 CROSS JOIN versions v ON v.layer = ? AND v.nguid = e.site AND v.died IS NULL
                 CROSS JOIN streets s ON s.id = v.id AND s.name = ? WHERE e.spelling = ?`;
    return this.store.all<{ id: number }>(sql, ADDRESSES, street, spellingOf(number)).map(({ id }) => id);
  }

  /** Some of those in force, each with the civic address of its point. */
  linked(most: number): (MsagNumber & { address: Civic })[] {
    const sql = `SELECT number, suffix, properties FROM number_exceptions e
                 CROSS JOIN versions v ON v.layer = ? AND v.nguid = e.site AND v.died IS NULL ORDER BY e.nguid LIMIT ?`;
    return this.store
      .all<{ number: string; suffix: string | null; properties: string }>(sql, ADDRESSES, most)
      .map(({ number, suffix, properties }) => {
        const address = civicOfAddress(JSON.parse(properties) as Feature['properties']);
        return { address, number, ...(suffix && { suffix }) };
      })
      .filter(({ address }) => address.HNO && address.RD);
  }

  /** The NGUIDs of those that name no current address point, and so have no effect. */
  unlinked(): string[] {
    const sql = `SELECT nguid FROM number_exceptions e WHERE NOT EXISTS
                 (SELECT 1 FROM versions v WHERE v.layer = ? AND v.nguid = e.site AND v.died IS NULL)`;
    return this.store.all<{ nguid: string }>(sql, ADDRESSES).map(({ nguid }) => nguid);
  }

  private remove(nguid: string): number {
    return this.store.run('DELETE FROM number_exceptions WHERE nguid = ?', nguid);
  }
}
