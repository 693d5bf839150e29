// A pupil's work: kept in their browser, and handed in as a file or a link. All three have the same versioned record.

import { signal } from "@preact/signals";
import { t } from "../language/t.ts";
import { readLocal, writeLocal } from "../persistence/local.ts";
import type { Trial } from "./lesson.ts";
import { type LessonId, TITLES } from "./titles.ts";

const KEY = "floodstep-lessons";
const VERSION = 1;
const FORMAT = "floodstep-results";
export const MOST_TRIALS = 12;
export const MOST_CHARACTERS = 50_000;

export interface Answers {
  /** The index of the guess. */
  prediction?: number;
  /** Each has the knob's `setting` among its figures. */
  trials: Trial[];
  conclusion: string;
}

export interface Work {
  name: string;
  lessons: Partial<Record<LessonId, Answers>>;
}

/** It comes from a stranger's file, so only what has the right shape is taken. */
function checked(given: Partial<Work>): Work {
  const text = (value: unknown, most: number) => (typeof value === "string" ? value.slice(0, most) : "");
  const figures = (trial: unknown) =>
    Object.fromEntries(Object.entries(trial ?? {}).filter(([, value]) => Number.isFinite(value)));
  const lessons = (Object.keys(TITLES) as LessonId[]).flatMap((id) => {
    const { prediction, trials, conclusion } = given.lessons?.[id] ?? {};
    const answers = {
      prediction: Number.isInteger(prediction) ? prediction : undefined,
      trials: Array.isArray(trials) ? trials.slice(0, MOST_TRIALS).map(figures) : [],
      conclusion: text(conclusion, 1000),
    };
    return given.lessons?.[id] ? [[id, answers]] : [];
  });
  return { name: text(given.name, 100), lessons: Object.fromEntries(lessons) };
}

export const work = signal(checked(readLocal(KEY, VERSION)));
/** False once the browser has refused to store it. */
export const isKept = signal(true);

export function changeWork(change: Partial<Work>): void {
  work.value = { ...work.peek(), ...change };
  isKept.value = writeLocal(KEY, VERSION, work.peek());
}

export function answersTo(id: LessonId): Answers {
  return work.value.lessons[id] ?? { trials: [], conclusion: "" };
}

export function answer(id: LessonId, change: Partial<Answers>): void {
  changeWork({ lessons: { ...work.peek().lessons, [id]: { ...answersTo(id), ...change } } });
}

export function toText(own: Work): string {
  return JSON.stringify({ format: FORMAT, version: VERSION, ...own });
}

export function toFragment(own: Work): string {
  const base64 = btoa(String.fromCharCode(...new TextEncoder().encode(toText(own))));
  return `results=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** From a file's text or a link. `name` is for messages. */
export function readWork(name: string, text: string): Work {
  if (text.length > MOST_CHARACTERS) throw new Error(t`${name}: this is too large to be a pupil's results.`);
  let given: Partial<Work> & { format?: string; version?: unknown } = {};
  try {
    const base64 = /^[^{]*#results=(.*)/s.exec(text)?.[1].trim().replaceAll("-", "+").replaceAll("_", "/");
    given =
      JSON.parse(
        base64
          ? new TextDecoder("utf-8", { fatal: true }).decode(
              Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)),
            )
          : text,
      ) ?? {};
  } catch {
    // It is told below.
  }
  if (given.format !== FORMAT || typeof given.version !== "number")
    throw new Error(t`${name}: these results are cut short or damaged. Ask for them again.`);
  if (given.version !== VERSION)
    throw new Error(t`${name}: a newer Floodstep made these results. Reload the page to get that.`);
  return checked(given);
}
