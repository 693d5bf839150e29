// Series as rows of time (s) and value, linear between rows.

export type Row = [time: number, value: number];

/** Zero outside the rows. At a jump, the later row counts. */
export function valueAt(rows: Row[], time: number): number {
  const index = rows.findLastIndex(([start]) => start <= time);
  if (index < 0) return 0;
  const [start, value] = rows[index];
  if (index === rows.length - 1) return start === time ? value : 0;
  const [end, next] = rows[index + 1];
  return value + ((next - value) * (time - start)) / (end - start);
}

export function held(value: number, from: number, until: number): Row[] {
  return [
    [from, value],
    [until, value],
  ];
}

/** `rows` cut off at `time`, with the same values before it. */
export function rowsBefore(rows: Row[], time: number): Row[] {
  const earlier = rows.filter(([start]) => start < time);
  const last = earlier.at(-1);
  if (!last) return [];
  const next = rows[earlier.length];
  return next ? [...earlier, [time, valueAt([last, next], time)]] : [...earlier, ...held(0, last[0], time)];
}
