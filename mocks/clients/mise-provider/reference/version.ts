/** Makes sure, before anything is sent and then daily, that the MISE speaks version 1. */
import { DAY } from '../../../../formats/time.js';
import { parseXml } from '../../../../formats/xml/index.js';
import type { Incoming } from '../../http.js';
import type { Parts } from '../index.js';

export interface VersionParts {
  /** Rejects when the provider must not go on. */
  confirmVersion(now: number): Promise<void>;
  isDue(sinceLastReadingMs: number): boolean;
  askVersion(lastModified: string | undefined): Promise<Incoming>;
  isSupported(answer: Incoming): boolean;
}

export function versionWatch(live: Parts): VersionParts {
  let confirmedAt = -Infinity;
  let lastModified: string | undefined;
  return {
    async confirmVersion(now) {
      if (!live.isDue(now - confirmedAt)) return;
      const answer = await live.askVersion(lastModified);
      if (!live.isSupported(answer)) throw new Error('The MISE does not confirm version 1 of its interface.');
      lastModified = answer.headers['last-modified'] ?? lastModified;
      confirmedAt = now;
    },

    isDue: (sinceLastReadingMs) => sinceLastReadingMs >= DAY,

    askVersion: (since) =>
      live.request({ url: 'publish/version', headers: since ? { 'If-Modified-Since': since } : {} }),

    isSupported: ({ status, body }) =>
      status === 304 || (status === 200 && parseXml(body).textOf('MajorVersion') === '1'),
  };
}
