/** Makes sure, before anything is sent and then daily, that the MISE speaks version 1. */
import { DAY } from '../../../../formats/time.js';
import { parseXml } from '../../../../formats/xml/index.js';
import type { Incoming } from '../../http.js';
import type { Delivery } from './delivery.js';

export class VersionWatch {
  private confirmedAt = -Infinity;
  private lastModified: string | undefined;

  constructor(private readonly delivery: Delivery) {}

  /** Rejects when the provider must not go on. */
  async confirmVersion(now: number): Promise<void> {
    if (!this.isDue(now - this.confirmedAt)) return;
    const answer = await this.askVersion(this.lastModified);
    if (!this.isSupported(answer)) throw new Error('The MISE does not confirm version 1 of its interface.');
    this.lastModified = answer.headers['last-modified'] ?? this.lastModified;
    this.confirmedAt = now;
  }

  isDue(sinceLastReadingMs: number): boolean {
    return sinceLastReadingMs >= DAY;
  }

  askVersion(since: string | undefined): Promise<Incoming> {
    return this.delivery.request({ url: 'publish/version', headers: since ? { 'If-Modified-Since': since } : {} });
  }

  isSupported({ status, body }: Incoming): boolean {
    return status === 304 || (status === 200 && parseXml(body).textOf('MajorVersion') === '1');
  }
}
