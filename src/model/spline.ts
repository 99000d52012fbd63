// Cubic splines in Reinsch's form (Green and Silverman 1994, chapters 2 and 3): with second differences Q and the
// band matrix R, the second derivatives at the inner knots solve (R + λQ'Q)γ = Q'y, and the fit is y − λQγ.

export interface SplineFit {
  fitted: number[];
  /** Second derivatives at the knots. */
  curvature: number[];
  /** Effective degrees of freedom: the trace of the smoother matrix. */
  df: number;
}

/** The cubic smoothing spline with a knot at each `x`. A `penalty` of zero interpolates. */
export function fitSpline(x: readonly number[], y: readonly number[], penalty: number): SplineFit {
  const inner = x.length - 2;
  const width = (i: number): number => x[i + 1]! - x[i]!;
  // Bands are padded with zeros, two before and two after, so that no recurrence needs an edge case.
  const band = (): number[] => new Array(inner + 4).fill(0);
  const [left, middle, right] = [band(), band(), band()];
  for (let i = 2; i < inner + 2; i++) {
    left[i] = 1 / width(i - 2);
    right[i] = 1 / width(i - 1);
    middle[i] = -left[i]! - right[i]!;
  }
  const qq0 = (i: number): number => left[i]! ** 2 + middle[i]! ** 2 + right[i]! ** 2;
  const qq1 = (i: number): number => middle[i]! * left[i + 1]! + right[i]! * middle[i + 1]!;
  const qq2 = (i: number): number => right[i]! * left[i + 2]!;

  // Factor as LDL' and substitute forwards.
  const [d, l1, l2, z] = [band(), band(), band(), band()];
  for (let i = 2; i < inner + 2; i++) {
    const diagonal = (width(i - 2) + width(i - 1)) / 3 + penalty * qq0(i);
    const beside = i < inner + 1 ? width(i - 1) / 6 + penalty * qq1(i) : 0;
    d[i] = diagonal - l1[i - 1]! ** 2 * d[i - 1]! - l2[i - 2]! ** 2 * d[i - 2]!;
    l1[i] = (beside - l1[i - 1]! * l2[i - 1]! * d[i - 1]!) / d[i]!;
    l2[i] = (penalty * qq2(i)) / d[i]!;
    const qy = left[i]! * y[i - 2]! + middle[i]! * y[i - 1]! + right[i]! * y[i]!;
    z[i] = qy - l1[i - 1]! * z[i - 1]! - l2[i - 2]! * z[i - 2]!;
  }

  // Substitute backwards. The central bands of the inverse give the trace (Hutchinson and de Hoog 1985).
  const [gamma, s0, s1] = [band(), band(), band()];
  let trace = 0;
  for (let i = inner + 1; i >= 2; i--) {
    gamma[i] = z[i]! / d[i]! - l1[i]! * gamma[i + 1]! - l2[i]! * gamma[i + 2]!;
    const s2 = -l1[i]! * s1[i + 1]! - l2[i]! * s0[i + 2]!;
    s1[i] = -l1[i]! * s0[i + 1]! - l2[i]! * s1[i + 1]!;
    s0[i] = 1 / d[i]! - l1[i]! * s1[i]! - l2[i]! * s2;
    trace += s0[i]! * qq0(i) + 2 * s1[i]! * qq1(i) + 2 * s2 * qq2(i);
  }

  const qGamma = (i: number): number =>
    right[i]! * gamma[i]! + middle[i + 1]! * gamma[i + 1]! + left[i + 2]! * gamma[i + 2]!;
  return {
    fitted: y.map((value, i) => value - penalty * qGamma(i)),
    curvature: gamma.slice(1, -1),
    df: x.length - penalty * trace,
  };
}

/**
 * The natural cubic spline through the points, at 0, 1/`perUnit`, 2/`perUnit` … for `count` values. Beyond the ends it
 * is a straight line.
 */
export function sampleSpline(x: readonly number[], y: readonly number[], count: number, perUnit = 1): Float64Array {
  const { curvature } = fitSpline(x, y, 0);
  const values = new Float64Array(count);
  let step = 0;
  for (let i = 0; i < x.length - 1; i++) {
    const [x0, x1, y0, y1, c0, c1] = [x[i]!, x[i + 1]!, y[i]!, y[i + 1]!, curvature[i]!, curvature[i + 1]!];
    const width = x1 - x0;
    const end = i === x.length - 2 ? Infinity : x1;
    for (; step < count && step / perUnit < end; step++) {
      const at = step / perUnit;
      const inside = Math.min(Math.max(at, x0), x1);
      const after = (inside - x0) / width;
      const before = 1 - after;
      const bend = (before * before - 1) * before * c0 + (after * after - 1) * after * c1;
      values[step] = before * y0 + after * y1 + (bend * width * width) / 6;
      if (at !== inside) values[step]! += (at - inside) * ((y1 - y0) / width + ((at < inside ? -c1 : c0) * width) / 6);
    }
  }
  return values;
}

/** The straight line between the two points around `at`, continued beyond the ends. `x` rises. */
export function interpolate(x: readonly number[], y: readonly number[], at: number): number {
  if (x.length === 1) return y[0]!;
  const i = segmentOf(x, at);
  return y[i]! + ((y[i + 1]! - y[i]!) * (at - x[i]!)) / (x[i + 1]! - x[i]!);
}

function segmentOf(x: readonly number[], at: number): number {
  let low = 0;
  let high = x.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (x[middle]! <= at) low = middle;
    else high = middle - 1;
  }
  return low;
}
