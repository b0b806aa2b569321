/** A rule for clients that more than one service reports as broken. */
export const VALID_PARAMETERS = 'Give each parameter a valid value';
