import { useRef, useState } from "preact/hooks";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { Choices } from "../ui/Choices.tsx";
import { SelectField } from "../ui/fields.tsx";
import { Icon } from "../ui/Icon.tsx";
import type { Draft, Reading, Settings, Target } from "./draft.ts";

/** A little over the engine's limit, so that it refuses a larger file in its own words without all being read. */
const MOST_BYTES = 17 << 20;

type Options = [string | undefined, string][];

const AS_HEADED: Options[number] = [undefined, t`As headed`];
const RAIN_UNITS: Options = [
  AS_HEADED,
  ["mm/h", "mm/h"],
  ["in/h", t`inches/h`],
  ["mm", t`mm, a depth`],
  ["in", t`inches, a depth`],
];
const FLOW_UNITS: Options = [
  AS_HEADED,
  ["m3/s", "m³/s"],
  ["l/s", t`litres/s`],
  ["m3/h", "m³/h"],
  ["cfs", t`cubic feet/s`],
];
const TIME_UNITS: Options = [AS_HEADED, ["s", t`seconds`], ["min", t`minutes`], ["h", t`hours`], ["d", t`days`]];

interface Props {
  draft: Draft;
  reading?: Reading;
  flood: Flood;
  onChange(part: Partial<Draft>): void;
}

export function TableFields({ draft, reading, flood, onChange }: Props) {
  const chooser = useRef<HTMLInputElement>(null);
  const [pasted, setPasted] = useState("");
  // The answers about one table say nothing of the next.
  const take = (file: Draft["file"]) => onChange({ file, settings: {}, target: undefined });
  async function choose(input: HTMLInputElement): Promise<void> {
    const file = input.files?.[0];
    if (!file) return;
    take({ name: file.name, bytes: new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer()) });
    setPasted("");
    input.value = "";
  }
  function type(text: string): void {
    const file = text.trim() ? { name: "pasted.tsv", bytes: new TextEncoder().encode(text) } : undefined;
    if (pasted && file) onChange({ file });
    else take(file);
    setPasted(text);
  }
  return (
    <>
      <input ref={chooser} type="file" hidden onChange={({ currentTarget }) => choose(currentTarget)} />
      <button type="button" class="outlined" onClick={() => chooser.current?.click()}>
        <Icon name="open" />
        {draft.file && !pasted ? draft.file.name : t`Choose a CSV file`}
      </button>
      <label class="field">
        <span>{t`Or paste cells from a spreadsheet`}</span>
        <textarea
          rows={draft.file && !pasted ? 1 : 3}
          wrap="off"
          spellcheck={false}
          placeholder={draft.file ? undefined : t`Time (min)\tRain (mm/h)\n0\t20\n30\t80`}
          value={pasted}
          onInput={({ currentTarget }) => type(currentTarget.value)}
        />
      </label>
      {draft.file && reading && <Questions draft={draft} reading={reading} flood={flood} onChange={onChange} />}
    </>
  );
}

function Questions({ draft, reading, flood, onChange }: Required<Props>) {
  const { settings } = draft;
  const target = draft.target ?? reading.target;
  const set = (part: Settings) => onChange({ settings: { ...settings, ...part } });
  const isAsked = (setting: keyof Settings) => reading.asks === setting || settings[setting] !== undefined;
  const inflows = (flood.scenario.value.inflow ?? []).map(({ name }, index): [Target, string] => [
    index,
    t`The flow of ${name ?? t`inflow ${index + 1}`}`,
  ]);
  const columns = reading.columns.map(({ number, heading }): [number, string] => [
    number,
    heading || t`Column ${number}`,
  ]);
  const retarget = (next: Target) => {
    const keepsUnit = (next === "rain") === (target === "rain");
    onChange({
      target: next,
      settings: keepsUnit ? settings : { ...settings, unit: undefined, cumulative: undefined },
    });
  };
  return (
    <>
      {isAsked("dates") && (
        <Choices
          label={t`The order of dates`}
          look="chips"
          options={[
            { value: "day_first", label: t`Day first: 31/01` },
            { value: "month_first", label: t`Month first: 01/31` },
          ]}
          value={settings.dates}
          onChange={(dates) => set({ dates })}
        />
      )}
      {isAsked("cumulative") && (
        <Choices
          label={t`What the depths are`}
          look="chips"
          options={[
            { value: true, label: t`A running total` },
            { value: false, label: t`Each interval's own` },
          ]}
          value={settings.cumulative}
          onChange={(cumulative) => set({ cumulative })}
        />
      )}
      <SelectField<Target>
        label={t`Use as`}
        value={target}
        options={[["rain", t`Rain`], ["new inflow", t`A new inflow`], ...inflows]}
        onChange={retarget}
      />
      {(columns.length > 1 || isAsked("column")) && (
        <SelectField<Settings["column"]>
          label={t`Column`}
          value={settings.column}
          options={[[undefined, reading.asks === "column" ? t`Choose one` : AS_HEADED[1]], ...columns]}
          onChange={(column) => set({ column })}
        />
      )}
      <div class="pairs">
        <SelectField
          label={t`Unit of values`}
          value={settings.unit}
          options={target === "rain" ? RAIN_UNITS : FLOW_UNITS}
          onChange={(unit) => set({ unit, cumulative: undefined })}
        />
        <SelectField
          label={t`Unit of time`}
          value={settings.time_unit}
          options={TIME_UNITS}
          onChange={(time_unit) => set({ time_unit })}
        />
      </div>
    </>
  );
}
