import { t } from "../language/t.ts";

/** The names that the engine gives, and those of the example's study. */
const KNOWN = new Map([
  ["light", t`Light limits`],
  ["moderate", t`Moderate limits`],
  ["strict", t`Strict limits`],
  ["severe", t`Severe zone`],
  ["baseline", t`Baseline`],
  ["No works", t`No works`],
  ["Retention dam", t`Retention dam`],
]);

/** A zone's or an option's. */
export const shown = (name: string) => KNOWN.get(name) ?? name;
