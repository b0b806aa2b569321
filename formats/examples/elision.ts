const DOTS = String.raw`(?:…+|⋮|\.{3,}|\. \. \.)`;
const REMARK = String.raw`[\p{L}\p{N} ,'-]{0,80}`;
const OMISSION = String.raw`(?:snip(?:ped)?|omitted|elided|truncated)`;

/** The source of a pattern for "…", "...snip...", "[... 248 more]", "(snip)" and their like. It needs the `u` flag. */
export const ELISION = [
  String.raw`[\[(]${REMARK}(?:${DOTS}|\b${OMISSION}\b)${REMARK}${DOTS}?[\])]`,
  `${DOTS}${REMARK}${DOTS}`,
  String.raw`${DOTS}(?: ?\p{L}${REMARK})?`,
].join('|');

const WHOLE = new RegExp(String.raw`^\s*(?:${ELISION})\s*$`, 'iu');
const ANYWHERE = new RegExp(String.raw`${DOTS}|\b${OMISSION}\b`, 'iu');

export function isElision(text: string): boolean {
  return WHOLE.test(text);
}

export function hasElision(text: string): boolean {
  return ANYWHERE.test(text);
}

/** The line ends of a text, which must stay when it is taken out. */
export function lineEnds(text: string): string {
  return text.replace(/[^\n]+/g, '');
}
