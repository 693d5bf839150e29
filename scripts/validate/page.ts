// Writes docs/validation. The section of a case that was not run keeps its present text.

import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../lib/shell.ts";
import { type Bench, isTable, type Settings } from "./bench.ts";
import { type Case, type Check, isMet, KINDS, meets, type Report } from "./case.ts";
import { figure, greatest } from "./numbers.ts";
import { drawFigure } from "./plot.ts";

const FOLDER = join(root, "docs", "validation");
export const PAGE = join(FOLDER, "README.md");

export function folderOf({ kind, name }: Case): string {
  return `scenarios/${kind}/${name}`;
}

/** The title and text of a case's README. */
function note(of: Case): { title: string; text: string } {
  const [heading, ...lines] = readFileSync(join(root, folderOf(of), "README.md"), "utf8").split(/\r?\n/);
  return { title: heading.replace(/^# /, ""), text: lines.join("\n").trim() };
}

function tableRow(cells: string[]): string {
  return `| ${cells.join(" | ")} |`;
}

function table(head: string[], rows: string[][]): string {
  return [tableRow(head), `|${"---|".repeat(head.length)}`, ...rows.map(tableRow)].join("\n");
}

export function tables(report: Report): string[] {
  return (report.tables ?? []).map(({ caption, head, rows }) => `${caption}\n\n${table(head, rows)}`);
}

function withUnit(text: string, unit: string): string {
  return unit === "%" || unit === "" ? text + unit : `${text} ${unit}`;
}

function limit(check: Check): string {
  return withUnit(`${check.bound} ${check.limit < 1e-3 ? check.limit.toExponential() : check.limit}`, check.unit);
}

function checkRow(check: Check): string[] {
  const values = check.values.map((value) => (meets(check, value) ? figure(value) : `**${figure(value)}**`));
  return [check.what, withUnit(values.join(" / "), check.unit), limit(check), isMet(check) ? "met" : "**MISSED**"];
}

/** The checks as lines for a terminal. */
export function describe(checks: Check[]): string[] {
  const rows = checks.map((check) => checkRow(check).map((cell) => cell.replaceAll("**", "")));
  return rows.map(([what, ours, bound, verdict]) => `${verdict.padEnd(6)} ${what}: ${ours} (${bound})`);
}

/** The figure that comes nearest its limit, or goes furthest past it. */
function worst(checks: Check[]): Check {
  const single = checks.flatMap((check) => check.values.map((value) => ({ ...check, values: [value] })));
  const strains = single.map(({ bound, limit, values: [value] }) => {
    const strain = bound === "at most" ? value / limit : limit / Math.max(value, 0);
    return Number.isNaN(strain) ? Infinity : strain;
  });
  return single[strains.indexOf(greatest(strains))];
}

/** A scenario as dotted keys, without those that change no result. */
function keys(settings: Settings, prefix = ""): string[] {
  return Object.entries(settings).flatMap(([key, value]) => {
    if (["version", "title", "gauge", "hazards"].includes(key)) return [];
    if (isTable(value)) return keys(value, `${prefix}${key}.`);
    if (Array.isArray(value) && value.every(isTable)) return value.flatMap((item) => keys(item, `${prefix}${key}.`));
    return [`\`${prefix}${key} = ${JSON.stringify(value)}\``];
  });
}

function settings(of: Case, bench: Bench): string {
  const lines = [...bench.used].flatMap(([part, { scenario, changes }]) => [
    `- [${part || of.name}](../../${[folderOf(of), part, "scenario.toml"].filter(Boolean).join("/")}): ${keys(scenario).join(", ")}`,
    ...[...changes].map(([variant, change]) => `  - ${variant}: ${keys(change).join(", ")}`),
  ]);
  return `<details><summary>Settings</summary>\n\n${lines.join("\n")}\n\n</details>`;
}

function marker(of: Case): string {
  return `<a id="${of.name}"></a>`;
}

function link(of: Case): string {
  return `[${note(of).title}](#${of.name})`;
}

/** A case's row in the summary, and its section. */
interface Entry {
  row: string;
  section: string;
}

function entry(of: Case, summary: string[], body: string[]): Entry {
  const { title, text } = note(of);
  const row = tableRow([link(of), `\`${of.name}\``, ...summary]);
  return { row, section: [marker(of), `### ${title}`, text, ...body].join("\n\n") };
}

function reported(of: Case, bench: Bench, report: Report): Entry {
  const { checks } = report;
  const [what, ours, bound] = checkRow(worst(checks));
  const missed = checks.filter((check) => !isMet(check)).length;
  const verdict = missed > 0 ? `**MISSED** ${missed} of ${checks.length}` : `met ${checks.length} of ${checks.length}`;
  const body = [
    `![${note(of).title}](${of.name}.svg)`,
    table(["check", "Floodstep", "limit", "result"], checks.map(checkRow)),
    ...tables(report),
    settings(of, bench),
  ];
  return entry(of, [verdict, `${what}: ${ours}`, bound], body);
}

function kept(of: Case, page: string): Entry {
  const row = page.split("\n").find((line) => line.startsWith("| [") && line.includes(`](#${of.name}) |`));
  const section = page.split(/\n(?=<a id=|## )/).find((part) => part.startsWith(marker(of)));
  return row && section ? { row, section: section.trim() } : entry(of, ["not run", "", ""], ["Not run."]);
}

/** Puts one case's outcome on the page, among all the `cases`. */
export function record(cases: Case[], of: Case, bench: Bench, outcome: Report | Error): void {
  mkdirSync(FOLDER, { recursive: true });
  const picture = join(FOLDER, `${of.name}.svg`);
  if (outcome instanceof Error) rmSync(picture, { force: true });
  else writeFileSync(picture, drawFigure(note(of).title, outcome.panels));
  const fresh =
    outcome instanceof Error
      ? entry(of, ["**FAILED** to run", "", ""], ["**The case failed to run.**", `\`\`\`\n${outcome.message}\n\`\`\``])
      : reported(of, bench, outcome);

  const old = existsSync(PAGE) ? readFileSync(PAGE, "utf8").replaceAll("\r\n", "\n") : "";
  const entries = cases.map((each) => ({ kind: each.kind, ...(each === of ? fresh : kept(each, old)) }));
  const head = table(["case", "name", "checks", "nearest its limit, or furthest past it", "limit"], []);
  const summary = [head, ...entries.map(({ row }) => row)].join("\n");
  const sections = Object.entries(KINDS).flatMap(([kind, heading]) => [
    `## ${heading}`,
    ...entries.filter((each) => each.kind === kind).map(({ section }) => section),
  ]);
  const introduction = readFileSync(new URL("introduction.md", import.meta.url), "utf8");
  writeFileSync(
    PAGE,
    `${[introduction.replace("<!-- summary -->", () => summary).trim(), ...sections].join("\n\n")}\n`,
  );
}
