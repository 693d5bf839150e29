import { signal } from "@preact/signals";
import type { Format } from "floodstep";
import { useState } from "preact/hooks";
import { ask, type Done } from "../app/panels.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { Action } from "../ui/Action.tsx";
import { Checkbox, SelectField } from "../ui/fields.tsx";
import { Step } from "../ui/Step.tsx";
import { Task } from "../ui/task.ts";
import { download, type Wanted } from "./download.ts";
import { saveScenario } from "./scenario-only.ts";
import "./download.css";

/** Under each heading: a format, what to call it, and what more to say. */
const GROUPS: [string, [Format, string, string?][]][] = [
  [
    t`Maps`,
    [
      ["geotiff", "GeoTIFF"],
      ["ascii", "ESRI ASCII"],
      ["ugrid", t`The triangles as UGRID NetCDF`, t`QGIS opens it as a mesh layer`],
    ],
  ],
  [
    t`The flood's outline and classes of danger`,
    [
      ["geojson", t`GeoJSON for a GIS`, t`In the terrain's coordinates`],
      ["geojson_wgs84", t`GeoJSON for a web map`, t`In longitude and latitude`],
    ],
  ],
  [
    t`Also`,
    [
      ["qgis", t`QGIS styles`],
      ["ledger", t`The water ledger as CSV`],
      ["gauge_hazards", t`The danger at the gauges as CSV`],
      ["netcdf", t`The whole history as NetCDF`, t`The flood is run again to make it`],
    ],
  ],
];

/** Kept from one download to the next. */
const chosen = signal<Format[] | undefined>(undefined);

export function chooseDownload(flood: Flood): Promise<boolean> {
  return ask((done) => <DownloadStep flood={flood} done={done} />);
}

function DownloadStep({ flood, done }: { flood: Flood; done: Done }) {
  const [task] = useState(() => new Task());
  const [layer, setLayer] = useState<string>();
  const [checkpoint, setCheckpoint] = useState(true);
  const asked = flood.scenario.value.output?.formats;
  const applies = (format: Format) => format !== "ugrid" || flood.sim.solver === "triangles";
  const formats = (chosen.value ?? asked ?? ["geotiff", "ugrid", "geojson", "qgis"]).filter(applies);
  const wanted: Wanted = { formats, layers: layer ? [layer] : undefined, checkpoint };
  async function submit(): Promise<void> {
    const doing = formats.includes("netcdf") ? t`Making the history` : t`Packing`;
    if (await task.run(doing, (control) => download(flood, wanted, control))) done(true);
  }
  const box = ([format, label, more]: (typeof GROUPS)[number][1][number]) => (
    <Checkbox
      key={format}
      label={
        <span>
          {label} {!(format === "netcdf" && asked?.includes(format)) && <small>{more}</small>}
        </span>
      }
      value={formats.includes(format)}
      onChange={(isWanted) => {
        chosen.value = isWanted ? [...formats, format] : formats.filter((other) => other !== format);
      }}
    />
  );
  return (
    <Step title={t`Download`} task={task} action={t`Save the zip`} onSubmit={submit} onClose={() => done(false)}>
      <p>{t`One zip holds the scenario with your changes, its files, the gauges, and these results so far.`}</p>
      {task.problem.value && <Action label={t`Save the scenario alone`} run={() => saveScenario(flood.project)} />}
      {GROUPS.map(([heading, items], index) => (
        <fieldset key={heading} class="formats">
          <legend>{heading}</legend>
          {items.filter(([format]) => applies(format)).map(box)}
          {index === 0 && (
            <SelectField
              label={t`Layers`}
              value={layer}
              options={[
                [
                  undefined,
                  flood.scenario.value.output?.layers
                    ? t`Those that the scenario asks for`
                    : t`The worst so far, and the depth now`,
                ],
                ["all", t`Every layer`],
                ...flood.sim.layers.map(({ name, label }): [string, string] => [name, t`${t(label)} only`]),
              ]}
              onChange={setLayer}
            />
          )}
          {index === GROUPS.length - 1 && !flood.failure.value && (
            <Checkbox label={t`A checkpoint, to go on from here`} value={checkpoint} onChange={setCheckpoint} />
          )}
        </fieldset>
      ))}
    </Step>
  );
}
