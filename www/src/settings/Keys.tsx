// A field for each key of a table, chosen by its schema.

import type { ComponentChildren } from "preact";
import { useContext, useState } from "preact/hooks";
import { t } from "../language/t.ts";
import { UNITS } from "../terrain/facts.ts";
import { Action } from "../ui/Action.tsx";
import { NumberField, SelectField, TextField } from "../ui/fields.tsx";
import { figure, words } from "../ui/format.ts";
import { EndField, FileField, ListField, PointsField, SpreadField, TimeField } from "./fields.tsx";
import { type FieldProps, Form } from "./form.ts";
import { SeriesField } from "./SeriesField.tsx";
import { definition, labelOf, resolved, type Schema } from "./schema.ts";
import "./settings.css";

type Table = Record<string, unknown>;

/** Of a longer list, only the first are shown until more are asked for. */
const PAGE = 30;

interface Props {
  schema: Schema;
  /** By default, all of them. */
  keys?: string[];
  value: Table;
  onChange(value: Table): void;
}

export function Keys({ schema: { properties = {} }, keys = Object.keys(properties), value, onChange }: Props) {
  return keys.map((key) => {
    const schema = resolved(properties[key]);
    const field = {
      label: labelOf(key, schema),
      value: value[key],
      onChange: (next: unknown) => onChange({ ...value, [key]: next }),
    };
    return (
      <div key={key} class="key" data-key={key} title={schema.description}>
        {key === "subject" || key === "like" ? <SubjectField {...field} /> : <Field {...field} schema={schema} />}
      </div>
    );
  });
}

function SubjectField(field: FieldProps) {
  const { criteria } = useContext(Form).flood.sim;
  return (
    <SelectField
      {...field}
      options={[[undefined, "–"], ...criteria.map(({ name, label }): [string, string] => [name, t(label)])]}
    />
  );
}

function Field({ schema, ...given }: FieldProps & { schema: Schema }) {
  // The schema says what the value is.
  const field = given as FieldProps<never>;
  const { named, type, unit } = schema;
  const choices = schema.enum ?? (typeof schema.const === "string" ? [schema.const] : undefined);
  const items = resolved(schema.items);
  if (named === "Time") return <TimeField {...field} />;
  if (named === "Series") return <SeriesField {...field} unit={unit} />;
  if (named === "Spread") return <SpreadField {...field} unit={unit} />;
  if (named === "Point" || named === "Points") return <PointsField {...field} isOne={named === "Point"} />;
  if (named === "End") return <EndField {...field} />;
  if (named === "Edge") return <EdgeField {...given} />;
  if (schema.file && !Array.isArray(given.value)) return <FileField {...field} />;
  if (choices)
    return (
      <SelectField
        {...given}
        options={[
          [undefined, t`Default`],
          ...choices.map((word): [string, string] => [word, UNITS[word] ?? words(word)]),
        ]}
      />
    );
  if (type === "boolean")
    return (
      <SelectField
        {...given}
        options={[
          [undefined, t`Default`],
          [true, t`Yes`],
          [false, t`No`],
        ]}
      />
    );
  if (type === "number" || type === "integer") return <NumberField {...field} lazy unit={unit} />;
  if (type === "object") return <Group {...field} schema={schema} />;
  if (items.type === "object") return <Tables {...field} schema={items} />;
  if (type === "array" || Array.isArray(given.value))
    return <ListField {...field} isNumbers={items.type === "number"} />;
  const isEither = schema.anyOf?.some((choice) => choice.type === "integer");
  const report = (text: string) => given.onChange(isEither && /^\d+$/.test(text) ? Number(text) : text || undefined);
  return <TextField label={given.label} lazy value={String(given.value ?? "")} onChange={report} />;
}

/** Its content is made only while it is open, since a scenario may have thousands of tables. */
function Fold({ title, isSet, children }: { title: string; isSet?: boolean; children: ComponentChildren }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details class="folded" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{isSet ? <strong>{title}</strong> : title}</summary>
      {isOpen && <div class="questions">{children}</div>}
    </details>
  );
}

function Group({ label, value, onChange, schema }: FieldProps<Table> & { schema: Schema }) {
  const report = (next: Table) => onChange(Object.values(next).some((part) => part !== undefined) ? next : undefined);
  return (
    <Fold title={label} isSet={value !== undefined}>
      <Keys schema={schema} value={value ?? {}} onChange={report} />
    </Fold>
  );
}

function Tables({ label, value = [], onChange, schema }: FieldProps<Table[]> & { schema: Schema }) {
  const [shown, setShown] = useState(PAGE);
  return (
    <Fold title={value.length > 0 ? `${label} (${figure(value.length)})` : label} isSet={value.length > 0}>
      {value.slice(0, shown).map((entry, index) => (
        <Fold key={index} title={String(entry.name ?? entry.file ?? `${label} ${index + 1}`)}>
          <Keys schema={schema} value={entry} onChange={(next) => onChange(value.with(index, next))} />
          <Action label={t`Delete`} run={() => onChange(value.length > 1 ? value.toSpliced(index, 1) : undefined)} />
        </Fold>
      ))}
      {value.length > shown ? (
        <Action label={t`Show more`} run={() => setShown(shown * 4)} />
      ) : (
        <Action label={t`Add one`} run={() => [onChange([...value, {}]), setShown(shown + 1)]} />
      )}
    </Fold>
  );
}

function EdgeField({ label, value, onChange }: FieldProps) {
  const isTable = typeof value === "object";
  const schema = definition("Boundary");
  return (
    <div class="questions">
      <SelectField
        label={label}
        options={[
          [undefined, t`Default`],
          ["open", t`Open edge`],
          ["wall", t`Wall`],
          [isTable ? value : {}, t`A level or a flow`],
        ]}
        value={value}
        onChange={onChange}
      />
      {isTable && (
        <div class="questions nested">
          <Keys
            schema={schema}
            keys={Object.keys(schema.properties ?? {}).filter((key) => !["line", "time", "until"].includes(key))}
            value={value as Table}
            onChange={onChange}
          />
        </div>
      )}
    </div>
  );
}
