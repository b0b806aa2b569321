import { closest, distance } from 'fastest-levenshtein';

/** ` Did you mean "x"?` when one of the known words is near, else nothing. */
export function didYouMean(word: string, known: readonly string[]): string {
  if (known.length === 0) return '';
  const nearest = known.find((each) => each.toLowerCase() === word.toLowerCase()) ?? closest(word, [...known]);
  const near = distance(word.toLowerCase(), nearest.toLowerCase()) <= Math.max(2, word.length / 3);
  return near ? ` Did you mean "${nearest}"?` : '';
}
