/** The fields that are filled, under their names in the current edition of NENA-STA-006. */
export type Fields = Record<string, string | number | undefined>;

/** schemas/config/nena-data.schema.json describes each. */
export interface DataOptions {
  si?: string;
  data?: string;
  addresses?: (Fields & { Latitude: number; Longitude: number })[];
}
