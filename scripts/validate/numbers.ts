// Measures of error, and how figures are written. d3-array's sums skip NaN, which here must fail a check.

export type Point = [x: number, y: number];

export const GRAVITY = 9.81;

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: number[]): number {
  return sum(values) / values.length;
}

export function greatest(values: number[]): number {
  return values.reduce((most, value) => Math.max(most, value), -Infinity);
}

export function rms(errors: number[]): number {
  return Math.sqrt(mean(errors.map((error) => error * error)));
}

/** Σ|computed − exact| / Σ|exact|, in per cent. */
export function l1Percent(pairs: [computed: number, exact: number][]): number {
  const error = sum(pairs.map(([computed, exact]) => Math.abs(computed - exact)));
  return (100 * error) / sum(pairs.map(([, exact]) => Math.abs(exact)));
}

/** Linear between points that are sorted by x, and level beyond them. */
export function interpolate(points: Point[], x: number): number {
  let [low, high] = [0, points.length - 1];
  if (x <= points[low][0]) return points[low][1];
  if (x >= points[high][0]) return points[high][1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (points[middle][0] <= x) low = middle;
    else high = middle;
  }
  const [[x0, y0], [x1, y1]] = [points[low], points[high]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

/** Three significant digits, or two and an exponent for a small figure. */
export function figure(value: number): string {
  if (value === 0) return "0";
  if (Math.abs(value) < 1e-3) return value.toExponential(1);
  return Math.abs(value) >= 999.5 ? value.toFixed(0) : value.toPrecision(3);
}

export function signed(value: number, decimals: number): string {
  return (value < 0 ? "−" : "+") + Math.abs(value).toFixed(decimals);
}
