// Labelled inputs.

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { shownUnit } from "./units.ts";

interface Props<T> {
  label: ComponentChildren;
  value: T;
  onChange(value: T): void;
}

interface Typed {
  placeholder?: string;
  required?: boolean;
  autofocus?: boolean;
  /** Report only a finished answer, where each one starts long work. */
  lazy?: boolean;
}

interface Bounds {
  min?: number;
  max?: number;
  step?: number | "any";
}

type TextProps = Props<string> & Typed & Bounds & { type?: "text" | "number" };

/** It shows what is being typed until it is left, whatever is made of that meanwhile. */
export function TextField({ label, value, onChange, lazy, type = "text", ...rest }: TextProps) {
  const [draft, setDraft] = useState<string>();
  const report = (input: HTMLInputElement) => {
    if (input.validity.valid && input.value !== value) onChange(input.value.trim());
  };
  return (
    <label class="field">
      <span>{label}</span>
      <input
        {...rest}
        type={type as "text"}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        value={draft ?? value}
        onInput={({ currentTarget }) => {
          setDraft(currentTarget.value);
          if (!lazy) report(currentTarget);
        }}
        onKeyDown={(event) => {
          if (!lazy || event.key !== "Enter") return;
          event.preventDefault();
          report(event.currentTarget);
        }}
        onBlur={({ currentTarget }) => {
          if (lazy) report(currentTarget);
          if (currentTarget.validity.valid) setDraft(undefined);
        }}
      />
    </label>
  );
}

/** With a metric `unit`, the value is in that, and is shown and typed in the user's. */
export function NumberField({
  value,
  onChange,
  label,
  unit,
  min,
  ...rest
}: Props<number | undefined> & Typed & Bounds & { unit?: string }) {
  const [name, size] = shownUnit(unit ?? "");
  const shown = (metric?: number) =>
    metric === undefined || size === 1 ? metric : Number((metric / size).toPrecision(6));
  return (
    <TextField
      type="number"
      step="any"
      {...rest}
      label={
        unit ? (
          <>
            {label} ({name})
          </>
        ) : (
          label
        )
      }
      min={shown(min)}
      value={String(shown(value) ?? "")}
      onChange={(text) => onChange(text ? Number((Number(text) * size).toPrecision(15)) : undefined)}
    />
  );
}

export function SelectField<T>({ label, value, options, onChange }: Props<T> & { options: [T, string][] }) {
  return (
    <label class="field">
      <span>{label}</span>
      <select onChange={({ currentTarget }) => onChange(options[currentTarget.selectedIndex][0])}>
        {options.map(([option, text], index) => (
          <option key={index} selected={option === value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Checkbox({ label, value, onChange }: Props<boolean>) {
  return (
    <label class="checkbox">
      <input type="checkbox" checked={value} onChange={({ currentTarget }) => onChange(currentTarget.checked)} />
      {label}
    </label>
  );
}
