import assert from 'node:assert/strict';
import { once } from 'node:events';
import { request as plainRequest, type IncomingMessage } from 'node:http';
import { request as secureRequest, type RequestOptions } from 'node:https';
import { text } from 'node:stream/consumers';

export type Call = RequestOptions & { body?: string };

/** Lighter than `fetch`, which would be a large part of the latencies measured here. */
export async function send(url: string, { body, ...options }: Call = {}): Promise<IncomingMessage> {
  const request = (url.startsWith('https:') ? secureRequest : plainRequest)(url, options);
  const [response] = (await once(request.end(body), 'response')) as [IncomingMessage];
  return response;
}

/** The body of an answer that must have this status. */
export async function bodyOf(response: IncomingMessage, status = 200): Promise<string> {
  const body = await text(response);
  assert.equal(response.statusCode, status, `Expected ${status}, got ${response.statusCode}: ${body.slice(0, 500)}`);
  return body;
}

export async function ask(url: string, call?: Call, status?: number): Promise<string> {
  return bodyOf(await send(url, call), status);
}
