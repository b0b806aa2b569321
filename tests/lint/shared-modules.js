/**
 * Every module that both a suite and a mock run, with the reason why that is safe. A mistake in shared code would make the
 * suite and the mock agree on a wrong answer, so nothing here may decide one that no outside tool or file confirms.
 */
export const SHARED = {};
