/** One line of the benchmark's table. */
export interface Row {
  work: string;
  ours: string;
  peer: string;
  target: string;
  met: boolean;
}

export interface Options {
  /** 1 is the size that the targets are stated for. */
  scale: number;
  /** The folder of official schemas and real files. */
  corpus: string;
}
