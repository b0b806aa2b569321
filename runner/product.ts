/** Who is tested, as the user named them. */
export interface Product {
  organisation?: string;
  product?: string;
  version?: string;
}
