import { EventEmitter } from 'node:events';
import { readBody, hasBody } from '../../mocks/host/body.js';
import type { Connection } from '../../mocks/host/handler.js';
import type { MockInstance } from '../../mocks/host/instance.js';
import { problem, status } from '../../mocks/host/responses.js';
import { Sent, type Entry } from '../../suites/harness/clients/journal.js';
import type { Interceptor } from '../../suites/harness/clients/scenario.js';

const ANSWER_BYTES = 256 * 1024;
/** A client in a loop must not fill the memory. */
const MOST_REQUESTS = 5000;
const MOST_BYTES = 64 * 1024 * 1024;

/** Notes the start of a body as it goes out, piece by piece, so that the client gets it at the mock's own pace. */
function tapped(response: Response, answer: NonNullable<Entry['answer']>): Response {
  const decoder = new TextDecoder();
  const tap = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      if (answer.body.length < ANSWER_BYTES)
        answer.body += decoder.decode(chunk.subarray(0, ANSWER_BYTES), { stream: true });
      controller.enqueue(chunk);
    },
  });
  const { body, status: code, headers } = response;
  return new Response(body?.pipeThrough(tap) ?? null, { status: code, headers });
}

/** The side of a mock that the client under test sees. It keeps the journal, and emits `change` as that grows. */
export class Front extends EventEmitter<{ change: []; flood: [] }> {
  readonly journal: Sent[] = [];
  connections = 0;
  interceptor: Interceptor = (_sent, forward) => forward();
  private readonly mock: MockInstance;
  private readonly numbers = new Map<Connection, number>();
  private bytes = 0;
  private open = 0;
  private lastHeardAt: number | undefined;

  constructor(mock: MockInstance) {
    super();
    this.mock = mock;
  }

  connected(): void {
    this.connections++;
    this.lastHeardAt = Date.now();
    this.emit('change');
  }

  quietMs(): number {
    return this.open > 0 || this.lastHeardAt === undefined ? 0 : Date.now() - this.lastHeardAt;
  }

  async serve(request: Request, connection: Connection): Promise<Response> {
    const { bodyBytes } = this.mock.context.limits;
    const body = hasBody(request) ? await readBody(request, bodyBytes) : null;
    if (this.journal.length >= MOST_REQUESTS || (this.bytes += body?.length ?? 0) > MOST_BYTES) {
      this.emit('flood');
      return problem(429, 'The client has sent far more than the scenario asks for.');
    }
    const sent = this.note(request, connection, body ?? undefined);
    const { url, method, headers, signal } = request;
    const forward = async (): Promise<Response> =>
      body === undefined
        ? problem(413, `The body is larger than ${bodyBytes} bytes.`)
        : this.mock.fetch(new Request(url, { method, headers, signal, body }), connection);
    this.open++;
    try {
      const response = await this.interceptor(sent, forward);
      if (response === 'drop') connection.reset?.();
      if (response === 'drop' || signal.aborted) return status(503); // Nobody is left to read it.
      sent.entry.answeredAt = Date.now();
      sent.entry.answer = { status: response.status, headers: [...response.headers], body: '' };
      return tapped(response, sent.entry.answer);
    } finally {
      this.open--;
      this.lastHeardAt = Date.now();
      this.emit('change');
    }
  }

  private note({ method, url, headers }: Request, connection: Connection, body: Buffer | undefined): Sent {
    const { cleartext, client } = connection;
    if (!this.numbers.has(connection)) this.numbers.set(connection, this.numbers.size + 1);
    const sent = new Sent({
      method,
      url,
      path: new URL(url).pathname.replace(/^\/|\/$/g, ''),
      headers: [...headers],
      body: body?.toString('base64') ?? '',
      arrivedAt: Date.now(),
      connection: this.numbers.get(connection) ?? 0,
      cleartext,
      certificate: client && { subject: client.certificate.subject, trusted: client.trusted },
    });
    this.journal.push(sent);
    this.emit('change');
    return sent;
  }
}
