import { randomUUID } from 'node:crypto';
import type { Report, ReportKey, Resolution } from '../../../../formats/nena/discrepancy.js';
import type { SqlValue, Store } from '../../../host/store.js';
import { agencyKey, type Finding, type Received, type Sent } from './model.js';

export type Table = 'received_reports' | 'sent_reports';

const JSON_COLUMNS = ['report', 'finding', 'resolution'];

/** As JSON, a NUL or half a character is stored as it came, and cannot make two names alike. */
const exact = (text: string): string => JSON.stringify(text);

/** The reports that came and went, and where each provider takes them. */
export class Register {
  constructor(
    private readonly store: Store,
    private readonly most: number,
  ) {}

  received({ reportingAgencyName, discrepancyReportId }: ReportKey): Received | undefined {
    const key = [agencyKey(reportingAgencyName), discrepancyReportId].map(exact);
    return this.read<Received>('received_reports', 'agency = ? AND id = ?', ...key)[0];
  }

  /** Notes the current version of each feature that it names. False when there is no room. */
  receive(report: Report, owner: string, at: number, nguids: readonly string[]): boolean {
    const { store } = this;
    return store.transaction(() => {
      if (!this.makeRoom('received_reports', 'resolution NOT NULL')) return false;
      const key = [agencyKey(report.reportingAgencyName), report.discrepancyReportId].map(exact);
      const insert = 'INSERT INTO received_reports (agency, id, owner, at, report) VALUES (?, ?, ?, ?, ?)';
      store.run(insert, ...key, owner, at, JSON.stringify(report));
      store.run(
        `INSERT INTO reported_versions SELECT (SELECT max(number) FROM received_reports), id
         FROM versions INDEXED BY current_versions
         WHERE died IS NULL AND layer IN (SELECT name FROM layers) AND nguid IN (SELECT value FROM json_each(?))`,
        JSON.stringify(nguids),
      );
      return true;
    });
  }

  /** The open reports of which a feature has since been updated or deleted. */
  mended(): Received[] {
    const reports = 'SELECT report FROM reported_versions CROSS JOIN versions v ON v.id = version WHERE died NOT NULL';
    return this.read('received_reports', `number IN (${reports})`);
  }

  resolve({ number }: Received, resolution: Resolution): void {
    this.store.transaction(() => {
      const sql = 'UPDATE received_reports SET resolution = ?, owed = 1 WHERE number = ?';
      this.store.run(sql, JSON.stringify(resolution), number);
      this.store.run('DELETE FROM reported_versions WHERE report = ?', number);
    });
  }

  urlOf(provider: string): string | undefined {
    return this.store.get<{ url: string }>('SELECT url FROM providers WHERE agency = ?', agencyKey(provider))?.url;
  }

  /** With no URL the provider is forgotten, and sent nothing more. */
  setProvider(provider: string, url: string | undefined): void {
    const agency = agencyKey(provider);
    this.store.transaction(() => {
      this.store.run('DELETE FROM providers WHERE agency = ?', agency);
      if (url) this.store.run('INSERT INTO providers VALUES (?, ?)', agency, url);
      else this.store.run('UPDATE sent_reports SET owed = 0 WHERE provider = ?', agency);
    });
  }

  sent(id: string): Sent | undefined {
    return this.read<Sent>('sent_reports', 'id = ?', exact(id))[0];
  }

  /** A finding that is still on its way to the provider is not queued again. */
  send(provider: string, finding: Finding, at: number): void {
    const values = [agencyKey(provider), JSON.stringify(finding)];
    this.store.transaction(() => {
      if (this.read('sent_reports', 'owed AND provider = ? AND finding = ?', ...values).length > 0) return;
      if (!this.makeRoom('sent_reports', 'TRUE')) return;
      const insert = 'INSERT INTO sent_reports (provider, finding, id, at) VALUES (?, ?, ?, ?)';
      this.store.run(insert, ...values, exact(randomUUID()), at);
    });
  }

  answer({ number }: Sent, resolution: Resolution): void {
    const sql = 'UPDATE sent_reports SET resolution = ?, owed = 0 WHERE number = ?';
    this.store.run(sql, JSON.stringify(resolution), number);
  }

  undelivered(table: Table): number[] {
    return this.store.all<{ number: number }>(`SELECT number FROM ${table} WHERE owed`).map(({ number }) => number);
  }

  ifUndelivered<Entry>(table: Table, number: number): Entry | undefined {
    return this.read<Entry>(table, 'owed AND number = ?', number)[0];
  }

  /** Also marks a message that was given up. */
  markDelivered(table: Table, number: number): void {
    this.store.run(`UPDATE ${table} SET owed = 0 WHERE number = ?`, number);
  }

  clear(): void {
    for (const table of ['received_reports', 'sent_reports', 'providers']) this.store.run(`DELETE FROM ${table}`);
  }

  /** A full table loses its oldest entry that is finished and has no message left to send. */
  private makeRoom(table: Table, finished: string): boolean {
    const { count = 0 } = this.store.get<{ count: number }>(`SELECT count(*) AS count FROM ${table}`) ?? {};
    const oldest = `SELECT min(number) FROM ${table} WHERE NOT owed AND ${finished}`;
    return count < this.most || this.store.run(`DELETE FROM ${table} WHERE number = (${oldest})`) > 0;
  }

  private read<Entry>(table: Table, condition: string, ...values: SqlValue[]): Entry[] {
    const rows = this.store.all<Record<string, unknown>>(`SELECT * FROM ${table} WHERE ${condition}`, ...values);
    for (const row of rows) {
      for (const column of ['id', ...JSON_COLUMNS])
        row[column] = typeof row[column] === 'string' ? JSON.parse(row[column]) : undefined;
    }
    return rows as Entry[];
  }
}
