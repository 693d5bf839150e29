import { t } from "../language/t.ts";
import { quantity } from "../ui/format.ts";
import type { Lesson, Trial } from "./lesson.ts";

function cell(value: number | undefined, unit: string): string {
  if (value === undefined) return "–";
  return unit === "?" ? (value ? t`Yes` : t`No`) : quantity(value, unit);
}

export function Trials({ lesson: { knob, columns }, trials }: { lesson: Lesson; trials: Trial[] }) {
  if (trials.length === 0) return null;
  return (
    <table class="figures">
      <thead>
        <tr>
          {[knob?.label ?? t`Run`, ...columns.map(([, label]) => label)].map((label) => (
            <th key={label} scope="col">
              {label}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {trials.map((trial, index) => (
          <tr key={index}>
            <th scope="row">{knob?.options.find(([value]) => value === trial.setting)?.[1] ?? index + 1}</th>
            {columns.map(([key, , unit]) => (
              <td key={key}>{cell(trial[key], unit)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
