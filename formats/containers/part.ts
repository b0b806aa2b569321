/** One member of a zip or a multipart body. Its content must be read before the next one is asked for. */
export interface Part {
  /** What the sender calls it. It is text for people, never a path. */
  name: string;
  /** By their names in lower case. */
  headers: Map<string, string>;
  content(): AsyncIterable<Buffer> | Iterable<Buffer>;
}
