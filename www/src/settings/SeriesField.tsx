import type { Series } from "floodstep";
import { useContext, useState } from "preact/hooks";
import { held, type Row } from "../flood/rows.ts";
import { t } from "../language/t.ts";
import { NumberField, SelectField } from "../ui/fields.tsx";
import { DrawnSeries } from "./DrawnSeries.tsx";
import { PointsField } from "./fields.tsx";
import { type FieldProps, Form } from "./form.ts";
import { Keys } from "./Keys.tsx";
import { definition } from "./schema.ts";

type Kind = "steady" | "drawn" | "rows" | "file" | "storm";

function kindOf(value: Series | undefined, canDraw: boolean): Kind {
  if (Array.isArray(value)) return canDraw ? "drawn" : "rows";
  if (typeof value === "object") return "file" in value ? "file" : "storm";
  return typeof value === "string" ? "file" : "steady";
}

/** A value through time. One without a `unit` is a rating, which has no time to draw along. */
export function SeriesField({ label, value, onChange, unit }: FieldProps<Series> & { unit?: string }) {
  const duration = useContext(Form).flood.duration.value;
  const [asked, setAsked] = useState<Kind>();
  const own = kindOf(value, unit !== undefined);
  const kind = asked ?? own;
  const rows = (Array.isArray(value) ? value : typeof value === "number" ? held(value, 0, duration) : undefined) as
    | Row[]
    | undefined;
  const table = own !== kind ? {} : typeof value === "string" ? { file: value } : { ...(value as object) };
  const kinds: [Kind, string][] = [
    ["steady", t`Steady`],
    ["drawn", t`Drawn`],
    ["rows", t`Typed rows`],
    ["file", t`From a file`],
    ["storm", t`Design storm`],
  ];
  const reportFile = ({ file, ...settings }: Record<string, unknown>) =>
    onChange(
      (file && (Object.values(settings).some((setting) => setting !== undefined) ? { file, ...settings } : file)) as
        | Series
        | undefined,
    );
  return (
    <div class="questions">
      <div class="pairs">
        {kind === "steady" ? (
          <NumberField
            label={label}
            unit={unit}
            lazy
            value={typeof value === "number" ? value : undefined}
            onChange={onChange}
          />
        ) : (
          <strong class="series-name">{label}</strong>
        )}
        <SelectField
          label={t`Through time`}
          options={kinds.filter(([one]) => (one === "storm" ? unit === "mm/h" : one !== "drawn" || unit))}
          value={kind}
          onChange={setAsked}
        />
      </div>
      {kind === "drawn" && unit && (
        <DrawnSeries
          label={label}
          unit={unit}
          duration={duration}
          rows={rows ?? held(0, 0, duration)}
          onChange={onChange}
        />
      )}
      {kind === "rows" && (
        <PointsField
          label={unit ? t`Seconds and ${unit}` : "m, m³/s"}
          value={rows}
          onChange={(rows) => onChange(rows as Series)}
        />
      )}
      {kind === "file" && <Keys schema={definition("SeriesFile")} value={table} onChange={reportFile} />}
      {kind === "storm" && (
        <Keys
          schema={definition("Storm")}
          value={table}
          onChange={(storm) => onChange({ depth: 0, duration, ...storm })}
        />
      )}
    </div>
  );
}
