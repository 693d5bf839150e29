import { driving, shallow, warning } from "./danger.ts";
import { budget, levee, paving } from "./land.ts";
import type { Lesson } from "./lesson.ts";
import type { LessonId } from "./titles.ts";

export const LESSONS: Record<LessonId, Lesson> = { shallow, driving, paving, levee, warning, budget };
