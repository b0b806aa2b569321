import { Agent, type RequestOptions } from 'node:https';
import type { Job } from '../../definition.js';
import { Http } from '../../http.js';

/** Reuses its connections, since a handshake for each request would be most of the work. */
export class KeepAliveHttp extends Http {
  private readonly agent = new Agent({ keepAlive: true });

  constructor(job: Job) {
    super(job);
    job.signal.addEventListener('abort', () => this.agent.destroy());
  }

  override tlsOptions(): RequestOptions {
    return { ...super.tlsOptions(), agent: this.agent };
  }
}
