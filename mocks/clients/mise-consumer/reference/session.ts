/** Sends each request with the consumer's credentials and the cookies that it has been given. */
import { CookieJar } from 'tough-cookie';
import { parseXml, type XmlElement } from '../../../../formats/xml/index.js';
import type { Job } from '../../definition.js';
import type { Incoming } from '../../http.js';
import type { Parts } from '../index.js';

export interface SessionParts {
  get(address: string | URL): Promise<Incoming>;
  cookiesFor(url: URL): string;
  keepCookies(setCookies: string[], url: URL): void;
}

export function documentOf({ status, body }: Incoming): XmlElement {
  if (status !== 200) throw new Error(`The MISE answered ${status}: ${body.toString()}`);
  return parseXml(body);
}

export function session({ root, settings }: Job, live: Parts): SessionParts {
  const jar = new CookieJar();
  return {
    async get(address) {
      const url = new URL(address, root);
      if (url.origin !== root.origin) throw new Error(`${url.origin} is not the MISE, so it gets no credentials.`);
      const cookies = live.cookiesFor(url);
      const answer = await live.exchange({
        url,
        headers: { ...settings.headers, ...(cookies && { Cookie: cookies }) },
      });
      live.keepCookies(answer.headers['set-cookie'] ?? [], url);
      return answer;
    },

    cookiesFor: (url) => jar.getCookieStringSync(url.href),

    keepCookies(setCookies, url) {
      for (const cookie of setCookies) jar.setCookieSync(cookie, url.href, { ignoreError: true });
    },
  };
}
