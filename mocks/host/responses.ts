/** A response with no body. */
export function status(code: number, headers?: Record<string, string>): Response {
  return new Response(null, { status: code, headers });
}

/** A refusal that says why, in plain text. */
export function problem(code: number, explanation: string, headers?: Record<string, string>): Response {
  return new Response(`${explanation}\n`, {
    status: code,
    headers: { 'Content-Type': 'text/plain; charset=UTF-8', 'X-Content-Type-Options': 'nosniff', ...headers },
  });
}
