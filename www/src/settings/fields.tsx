// Fields for the values that a scenario writes in its own ways. What they cannot read goes to the engine as text, to be refused there by name.

import { useContext, useRef } from "preact/hooks";
import { unusedName } from "../flood/project.ts";
import { t } from "../language/t.ts";
import { tellProblem } from "../messages/messages.ts";
import { bytesOf } from "../open/read.ts";
import { NumberField, SelectField, TextField } from "../ui/fields.tsx";
import { type FieldProps, Form } from "./form.ts";

const numberIn = (text: string) => (text && Number.isFinite(Number(text)) ? Number(text) : text);

function timeText(value: number | string = ""): string {
  if (typeof value === "string") return value;
  return value > 0 && value % 3600 === 0
    ? `${value / 3600}h`
    : value > 0 && value % 60 === 0
      ? `${value / 60}min`
      : `${value}s`;
}

export function TimeField({ label, value, onChange }: FieldProps<number | string>) {
  return (
    <TextField
      label={label}
      lazy
      placeholder="90s, 10min, 2h"
      value={timeText(value)}
      onChange={(text) => onChange(text ? numberIn(text) : undefined)}
    />
  );
}

/** Pairs of numbers, in the scenario's own metric units. */
export function PointsField({ label, value, onChange, isOne }: FieldProps<unknown[]> & { isOne?: boolean }) {
  const points = (value ? (isOne ? [value] : value) : []) as unknown[][];
  function report(text: string): void {
    const read = text
      .split(";")
      .filter((part) => part.trim())
      .map((part) => part.trim().split(/\s+/).map(numberIn));
    onChange(read.length === 0 ? undefined : isOne ? read.flat() : read);
  }
  return (
    <TextField
      label={label}
      lazy
      placeholder={isOne ? "x y" : "x y; x y; …"}
      value={points.map((point) => point.join(" ")).join("; ")}
      onChange={report}
    />
  );
}

/** A cell's name, or two numbers for a point on the ground. */
export function EndField({ label, value = "", onChange }: FieldProps<string | number[]>) {
  function report(text: string): void {
    const point = text.split(/\s+/).map(Number);
    onChange(point.length === 2 && point.every(Number.isFinite) ? point : text || undefined);
  }
  return (
    <TextField
      label={label}
      lazy
      placeholder={t`A cell's name, or x y`}
      value={[value].flat().join(" ")}
      onChange={report}
    />
  );
}

export function ListField({ label, value = [], onChange, isNumbers }: FieldProps<unknown[]> & { isNumbers: boolean }) {
  const report = (text: string) =>
    onChange(text ? text.split(";").map((part) => (isNumbers ? numberIn(part.trim()) : part.trim())) : undefined);
  return <TextField label={label} lazy placeholder="a; b; c" value={value.join("; ")} onChange={report} />;
}

const ANOTHER = "\0";

/** One of the project's files, or another from the disk. */
export function FileField({ label, value, onChange }: FieldProps<string>) {
  const { files } = useContext(Form);
  const chooser = useRef<HTMLInputElement>(null);
  async function take(input: HTMLInputElement): Promise<void> {
    const [file] = input.files ?? [];
    input.value = "";
    const bytes = file && (await bytesOf(file).catch((error) => tellProblem(t`Could not open ${file.name}`, error)));
    if (!bytes) return;
    const name = unusedName(file.name, files.peek());
    files.value = { ...files.peek(), [name]: bytes };
    onChange(name);
  }
  return (
    <>
      <SelectField
        label={label}
        options={[
          [undefined, "–"],
          ...Object.keys(files.value).map((name): [string, string] => [name, name]),
          [ANOTHER, t`Another file…`],
        ]}
        value={value}
        onChange={(name) => (name === ANOTHER ? chooser.current?.click() : onChange(name))}
      />
      <input ref={chooser} type="file" hidden onChange={({ currentTarget }) => take(currentTarget)} />
    </>
  );
}

/** One number for the whole terrain, or a raster. */
export function SpreadField({ label, value, onChange, unit }: FieldProps<number | string> & { unit?: string }) {
  const isFile = typeof value === "string";
  return (
    <div class="pairs">
      <NumberField label={label} unit={unit} lazy value={isFile ? undefined : value} onChange={onChange} />
      <FileField label={t`Or a raster`} value={isFile ? value : undefined} onChange={onChange} />
    </div>
  );
}
