/** How the suite recognises a warning in a reply. The mock has rules of its own, so that a mistake in either shows. */
import type { WarningId } from '../../formats/s124/model.js';

/** Whether both give this text and differ in more than case. What one of them leaves out is no difference. */
const conflict = (one?: string, other?: string): boolean =>
  !!one && !!other && one.toLowerCase() !== other.toLowerCase();

export function sameSeries(a: WarningId, b: WarningId): boolean {
  return a.series.toLowerCase() === b.series.toLowerCase() && !conflict(a.agency, b.agency);
}

/** Two MRNs settle it, whatever the numbers say. */
export function sameWarning(a: WarningId, b: WarningId): boolean {
  return a.mrn && b.mrn ? !conflict(a.mrn, b.mrn) : a.year === b.year && a.number === b.number && sameSeries(a, b);
}
