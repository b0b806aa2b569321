/** Sends each request with the consumer's credentials and the cookies that it has been given. */
import { CookieJar } from 'tough-cookie';
import { parseXml, type XmlElement } from '../../../../formats/xml/index.js';
import type { Job } from '../../definition.js';
import type { Http, Incoming } from '../../http.js';

export function documentOf({ status, body }: Incoming): XmlElement {
  if (status !== 200) throw new Error(`The MISE answered ${status}: ${body.toString()}`);
  return parseXml(body);
}

export class Session {
  private readonly jar = new CookieJar();

  constructor(
    private readonly job: Job,
    private readonly http: Http,
  ) {}

  async get(address: string | URL): Promise<Incoming> {
    const { root, settings } = this.job;
    const url = new URL(address, root);
    if (url.origin !== root.origin) throw new Error(`${url.origin} is not the MISE, so it gets no credentials.`);
    const cookies = this.cookiesFor(url);
    const answer = await this.http.exchange({
      url,
      headers: { ...settings.headers, ...(cookies && { Cookie: cookies }) },
    });
    this.keepCookies(answer.headers['set-cookie'] ?? [], url);
    return answer;
  }

  cookiesFor(url: URL): string {
    return this.jar.getCookieStringSync(url.href);
  }

  keepCookies(setCookies: string[], url: URL): void {
    for (const cookie of setCookies) this.jar.setCookieSync(cookie, url.href, { ignoreError: true });
  }
}
