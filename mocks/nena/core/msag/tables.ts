/** The MSAG Street Number Exception layer. `spelling` is the number and suffix as they are compared. */
export const MCS_TABLES = `
  CREATE TABLE number_exceptions (
    nguid TEXT PRIMARY KEY, site TEXT NOT NULL UNIQUE, number TEXT NOT NULL, suffix TEXT, spelling TEXT NOT NULL);
  CREATE INDEX number_exceptions_by_spelling ON number_exceptions (spelling);`;
