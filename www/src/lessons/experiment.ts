// A lesson's flood on the map.

import { signal } from "@preact/signals";
import { dequal } from "dequal/lite";
import { appAddress } from "../app/mode.ts";
import { open } from "../app/session.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { tellProblem } from "../messages/messages.ts";
import { choose } from "../views/views.ts";
import { floodOf } from "./lesson.ts";
import { LESSONS } from "./lessons.ts";
import { type LessonId, TITLES } from "./titles.ts";
import { answer, answersTo, MOST_TRIALS } from "./work.ts";

/** Where the lesson's knob stands for the flood on the map. */
export const setting = signal(0);

export async function runExperiment(id: LessonId, value: number, isFirst = false): Promise<boolean> {
  const [lesson, name] = [LESSONS[id], TITLES[id]];
  const project = { name, lesson: id, speed: lesson.speed, paused: isFirst, ...floodOf(lesson, value) };
  const isOpen = await open(name, async () => project, isFirst ? "new" : "restarted");
  if (isOpen) setting.value = value;
  return isOpen;
}

export async function startLesson(asked: string): Promise<boolean> {
  if (!Object.hasOwn(LESSONS, asked)) {
    tellProblem(
      t`Could not open ${asked}`,
      t`There is no such lesson. Choose one of: ${Object.keys(LESSONS).join(", ")}.`,
    );
    return false;
  }
  const id = asked as LessonId;
  if (!(await runExperiment(id, LESSONS[id].knob?.options[0][0] ?? 0, true))) return false;
  choose({ worst: false, ...LESSONS[id].choice });
  const search = new URLSearchParams(location.search);
  search.delete("example");
  search.delete("teacher");
  search.set("lesson", id);
  history.replaceState(history.state, "", appAddress(`?${search}`));
  return true;
}

/** Reads a run that has ended into the pupil's work. The first trial is always kept, since later ones are compared with it. */
export async function recordTrial(id: LessonId, flood: Flood): Promise<void> {
  const [lesson, value] = [LESSONS[id], setting.peek()];
  const read = Object.entries(await lesson.read(flood.sim, value)).map(([key, figure]) => [
    key,
    Number(figure.toPrecision(6)),
  ]);
  const [trial, { trials }] = [{ setting: value, ...Object.fromEntries(read) }, answersTo(id)];
  if (trials.some((other) => dequal(other, trial))) return;
  const all = [...trials, trial];
  const spare = all.findIndex((_, index) => index > 0 && lesson.isMet(all.toSpliced(index, 1)) === lesson.isMet(all));
  answer(id, { trials: all.length > MOST_TRIALS ? all.toSpliced(spare, 1) : all });
}
