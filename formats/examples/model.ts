import type { Finding } from '../judging/finding.js';

/** A line as a reader sees it. Several may come from one line of the file, as table cells in HTML do. */
export interface Line {
  text: string;
  /** The line of the file, counted from 1. */
  number: number;
}

/** A stretch of a specification that no example reaches out of. */
export interface Passage {
  /** Set off as code, so nothing in it is prose. */
  code: boolean;
  lines: Line[];
}

export interface Specification {
  text: string;
  passages: Passage[];
  /** The heading and paragraph of each line, where a file has no lines of its own. */
  places?: string[];
}

/** An example with its slips put right, every line still in its place. */
export interface Mended {
  text: string;
  findings: Finding[];
  partial: boolean;
  /** It cannot be judged any further. */
  final?: boolean;
  /** Values that were left out or cut short, so that their form is not held against them. */
  elided?: { line: number; name: string }[];
}
