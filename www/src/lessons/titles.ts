import { t } from "../language/t.ts";

/** In their order. The keys are in addresses and in stored work, so they never change. */
export const TITLES = {
  shallow: t`Shallow, fast water`,
  driving: t`Driving through a flood`,
  paving: t`Paving and runoff`,
  levee: t`Where does a levee send the water?`,
  warning: t`A dam breaks: how much warning?`,
  budget: t`Protect a town on a budget`,
};

export type LessonId = keyof typeof TITLES;
