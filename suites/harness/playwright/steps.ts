import { test, type TestInfo } from '@playwright/test';
import { clip, printable } from '../../../formats/text.js';
import { transcript, type Exchange } from '../transport/exchange.js';
import type { ExchangeObserver } from '../transport/recorder.js';

const LONGEST_TITLE = 200;

/** The exchange is redacted already. */
function titleOf({ request: { method, url }, protocol, incoming }: Exchange, isCleanUp: boolean): string {
  const address = protocol ? url : url.replace(/^https?:\/\/[^/]*/, '');
  const prefix = `${isCleanUp ? 'Clean-up: ' : ''}${incoming ? 'From the target: ' : ''}`;
  return printable(clip(`${prefix}${method} ${address}`, LONGEST_TITLE));
}

/** Shows each request of one check as a Playwright step, with the request and its answer attached. */
export class RequestSteps implements ExchangeObserver {
  private readonly info: TestInfo;
  private readonly steps: Promise<void>[] = [];
  /** For each request that still awaits its answer, what ends its step. */
  private readonly open = new Map<Exchange, () => void>();

  constructor(info: TestInfo) {
    this.info = info;
  }

  began(exchange: Exchange, isCleanUp: boolean): void {
    const ended = new Promise<void>((resolve) => this.open.set(exchange, resolve));
    // The transport says only after this call whether the request is SIP, and who sent it.
    const step = Promise.resolve().then(() => this.show(exchange, isCleanUp, ended));
    // Playwright refuses a step once its test is over, as after Ctrl-C. That must not disturb the clean-up.
    this.steps.push(step.catch(() => undefined));
  }

  ended(exchange: Exchange): void {
    this.open.get(exchange)?.();
    this.open.delete(exchange);
  }

  /** Ends the steps of requests that the check did not wait for. */
  async finish(): Promise<void> {
    for (const exchange of this.open.keys()) this.ended(exchange);
    await Promise.all(this.steps);
  }

  private show(exchange: Exchange, isCleanUp: boolean, ended: Promise<void>): Promise<void> {
    const { file, line, column } = this.info;
    return test.step(
      titleOf(exchange, isCleanUp),
      async (step) => {
        await ended;
        const name = `${exchange.request.method} → ${exchange.response?.status ?? 'no answer'}`;
        await step.attach(name, { contentType: 'text/plain', body: transcript(exchange) });
      },
      { location: { file, line, column } },
    );
  }
}
