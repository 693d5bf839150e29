// The ways into the lessons, whose code is fetched only then.

import { fetchPart } from "../ui/lazily.tsx";

export async function openLesson(id: string): Promise<boolean> {
  return (await fetchPart(import("./experiment.ts")))?.startLesson(id) ?? false;
}

/** `link` may hold a pupil's results. */
export async function openTeacher(link = ""): Promise<boolean> {
  return (await fetchPart(import("./Teacher.tsx")))?.showTeacher(link) ?? false;
}
