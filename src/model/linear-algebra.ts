import { range } from "../common/collections.ts";

export type Matrix = Float64Array[];

export function dot(a: ArrayLike<number>, b: ArrayLike<number>, from = 0, to = a.length): number {
  let total = 0;
  for (let at = from; at < to; at++) total += (a[at] as number) * (b[at] as number);
  return total;
}

export const times = (matrix: Matrix, vector: ArrayLike<number>): Float64Array =>
  Float64Array.from(matrix, (row) => dot(row, vector));

/** The lower Cholesky factor L of K = L Lᵀ. Where a pivot is not positive, its column is zero. */
export function choleskyOf(matrix: Matrix): Matrix {
  const lower: Matrix = [];
  for (const [i, row] of matrix.entries()) {
    const factors = new Float64Array(matrix.length);
    for (const [j, earlier] of lower.entries())
      factors[j] = earlier[j] ? (row[j]! - dot(factors, earlier, 0, j)) / earlier[j] : 0;
    factors[i] = Math.sqrt(Math.max(0, row[i]! - dot(factors, factors, 0, i)));
    lower.push(factors);
  }
  return lower;
}

/** The inverse of a positive definite matrix: K⁻¹ = L⁻ᵀ L⁻¹. */
export function inverseOf(matrix: Matrix): Matrix {
  const [size, lower] = [matrix.length, choleskyOf(matrix)];
  const columns = range(size).map((j) => {
    const column = new Float64Array(size);
    for (let i = j; i < size; i++) column[i] = ((i === j ? 1 : 0) - dot(lower[i]!, column, j, i)) / lower[i]![i]!;
    return column;
  });
  return columns.map((a, i) => Float64Array.from(columns, (b, j) => dot(a, b, Math.max(i, j))));
}
