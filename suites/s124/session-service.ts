import type { Context, Reply } from '../harness/index.js';
import { Consumer } from '../common/s124/consumer.js';
import { Service } from '../common/s124/service.js';

/** For a target that wrongly wants a session for everything: that fails one check, and the others go on in a session. */
export class SessionService extends Service {
  private readonly start: () => Promise<Reply>;
  private started: Promise<Reply> | undefined;

  constructor(context: Context) {
    const http = context.http.as(context.http.identity);
    super(context, http);
    this.start = () => new Consumer(context, http).logIn();
  }

  override async post(path: string, body: string): Promise<Reply> {
    await (this.started ??= this.start());
    return super.post(path, body);
  }
}
