/** Reads a request's body, or gives up with `undefined` as soon as it is known to pass the limit. */
export async function readBody(request: Request, limit: number): Promise<Buffer | undefined> {
  if (Number(request.headers.get('content-length')) > limit) return undefined;
  const chunks: Uint8Array[] = [];
  let size = 0;
  const reader = request.body?.getReader() as ReadableStreamDefaultReader<Uint8Array> | undefined;
  for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) {
    size += next.value.length;
    if (size > limit) return undefined;
    chunks.push(next.value);
  }
  return Buffer.concat(chunks);
}

export function hasBody({ method, headers }: Request): boolean {
  if (method === 'GET' || method === 'HEAD') return false;
  return method !== 'DELETE' || headers.has('content-length') || headers.has('transfer-encoding');
}
