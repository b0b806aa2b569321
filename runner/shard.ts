export interface Shard {
  index: number;
  total: number;
}
