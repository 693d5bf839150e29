import type { RasterInfo } from "floodstep";
import { t } from "../language/t.ts";
import { NumberField, SelectField, TextField } from "../ui/fields.tsx";
import { UNITS } from "./facts.ts";
import type { TerrainImport } from "./terrain-import.ts";

function unitOptions<Unit extends string>(...units: Unit[]): [Unit | undefined, string][] {
  return [[undefined, t`as in the file`], ...units.map((unit): [Unit, string] => [unit, UNITS[unit]])];
}

/** The engine's messages call a setting by its key, so each label shows that too. */
export function keyed(label: string, key: string) {
  return (
    <>
      {label} (<code>{key}</code>)
    </>
  );
}

/** A bare number is an EPSG code. */
export function crsFrom(text: string): string | undefined {
  return /^\d+$/.test(text) ? `EPSG:${text}` : text || undefined;
}

export function Corrections({ job, info }: { job: TerrainImport; info?: RasterInfo }) {
  const reading = job.reading.value;
  return (
    <>
      <TextField
        label={keyed(t`Coordinate system`, "crs")}
        placeholder={info?.source.epsg ? `EPSG:${info.source.epsg}` : t`such as EPSG:27700, or WKT`}
        lazy
        value={reading.crs ?? ""}
        onChange={(text) => crsFrom(text) !== reading.crs && job.correct({ crs: crsFrom(text) })}
      />
      {!info && job.task.refusal.value?.code === "looks_like_degrees" && (
        <button
          type="button"
          class="link"
          onClick={() => job.correct({ crs: "EPSG:4326" })}
        >{t`It is in degrees of longitude and latitude`}</button>
      )}
      <SelectField
        label={keyed(t`Unit of distances`, "horizontal_unit")}
        options={unitOptions("m", "ft", "us-ft")}
        value={reading.horizontal_unit}
        onChange={(horizontal_unit) => job.correct({ horizontal_unit })}
      />
      <SelectField
        label={keyed(t`Unit of heights`, "vertical_unit")}
        options={unitOptions("m", "cm", "mm", "ft", "us-ft")}
        value={reading.vertical_unit}
        onChange={(vertical_unit) => job.correct({ vertical_unit })}
      />
      <NumberField
        label={keyed(t`Value that means no data`, "nodata")}
        placeholder={t`as in the file`}
        lazy
        value={reading.nodata}
        onChange={(nodata) => job.correct({ nodata })}
      />
    </>
  );
}
