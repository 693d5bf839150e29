// The CSV files of the cases' data and results.

import { csvParse } from "d3-dsv";
import type { Point } from "./numbers.ts";

export class Row {
  constructor(private readonly fields: Record<string, string | undefined>) {}

  text(column: string): string {
    const field = this.fields[column];
    if (field === undefined) throw new Error(`a table lacks the column ${column}.`);
    return field;
  }

  /** NaN for a blank. */
  number(column: string): number {
    return Number.parseFloat(this.text(column));
  }
}

export function parseCsv(text: string): Row[] {
  return csvParse(text.trim()).map((fields) => new Row(fields));
}

/** One column against `time_s`, without its blanks. */
export function series(rows: Row[], column: string): Point[] {
  const points = rows.map((row): Point => [row.number("time_s"), row.number(column)]);
  return points.filter(([, value]) => !Number.isNaN(value));
}

export function seriesCsv(column: string, points: Point[]): string {
  return `time_s,${column}\n${points.map((point) => point.join(",")).join("\n")}\n`;
}
