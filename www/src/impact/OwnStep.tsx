import type { OwnCriterion } from "floodstep";
import { useState } from "preact/hooks";
import { ask, type Done } from "../app/panels.ts";
import { recording, revise } from "../app/revise.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { Action } from "../ui/Action.tsx";
import { Choices } from "../ui/Choices.tsx";
import { NumberField, SelectField, TextField } from "../ui/fields.tsx";
import { Step } from "../ui/Step.tsx";
import { Task } from "../ui/task.ts";
import { choose } from "../views/views.ts";
import { subjects } from "./parts.tsx";

type Kind = "person" | "watertight" | "table";
type Classes = NonNullable<OwnCriterion["classes"]>;

const FIRST: Record<Kind, OwnCriterion> = {
  person: { label: t`My person`, like: "adult" },
  watertight: { label: t`My vehicle`, like: "car" },
  table: { label: t`My table`, classes: [{ name: t`Low` }, { name: t`High` }] },
};
const FIGURES = { length: t`Length`, width: t`Width`, height: t`Height`, mass: t`Mass` };
const LIMITS = { depth: t`Depth`, speed: t`Speed`, product: t`Depth × speed` };
const UNITS = { depth: "m", speed: "m/s", product: "m²/s" };

export function describeOwn(flood: Flood): Promise<boolean> {
  return ask((done) => <OwnStep flood={flood} done={done} />);
}

function OwnStep({ flood, done }: { flood: Flood; done: Done }) {
  const [task] = useState(() => new Task());
  const [[kind, own], setAnswers] = useState<[Kind, OwnCriterion]>(["person", FIRST.person]);
  const change = (more: OwnCriterion) => setAnswers([kind, { ...own, ...more }]);
  const others = flood.scenario.value.criterion ?? [];
  async function submit(): Promise<void> {
    let name =
      own.label
        ?.toLowerCase()
        .match(/[a-z0-9]+/g)
        ?.join("_")
        .slice(0, 30) ?? "own";
    while (flood.sim.criteria.some((known) => known.name === name)) name += "_2";
    const tables = { criterion: [...others, { ...own, name }], output: recording(flood, name) };
    if (!(await task.run(t`Adding`, ({ signal }) => revise(flood, t`Added ${own.label}`, tables, signal)))) return;
    choose({ topic: "danger", subject: name });
    done(true);
  }
  return (
    <Step
      title={t`A criterion of your own`}
      task={task}
      action={t`Add and restart`}
      onSubmit={submit}
      onClose={() => done(false)}
    >
      <Choices<Kind>
        label={t`What it rates`}
        look="tabs"
        options={[
          { value: "person", label: t`A person` },
          { value: "watertight", label: t`A vehicle` },
          { value: "table", label: t`A table` },
        ]}
        value={kind}
        onChange={(kind) => setAnswers([kind, FIRST[kind]])}
      />
      <div key={kind} class="pairs">
        <TextField label={t`Name`} required value={own.label ?? ""} onChange={(label) => change({ label })} />
        {own.like && (
          <SelectField
            label={t`By the formula for`}
            options={subjects(
              flood,
              ({ formula, name }) => formula === kind && !others.some((other) => other.name === name),
            )}
            value={own.like}
            onChange={(like) => change({ like })}
          />
        )}
        {own.like &&
          (Object.keys(FIGURES) as (keyof typeof FIGURES)[])
            .slice(kind === "person" ? 2 : 0)
            .map((key) => (
              <NumberField
                key={key}
                label={FIGURES[key]}
                unit={key === "mass" ? "kg" : "m"}
                required
                value={own[key]}
                onChange={(value) => change({ [key]: value })}
              />
            ))}
      </div>
      {own.classes && <Table classes={own.classes} onChange={(classes) => change({ classes })} />}
    </Step>
  );
}

function Table({ classes, onChange }: { classes: Classes; onChange(classes: Classes): void }) {
  const last = classes.length - 1;
  return (
    <>
      <small>{t`From the least danger up, give the most that each class allows. The last takes all that is beyond.`}</small>
      {classes.map((row, index) => {
        const change = (more: Partial<typeof row>) => onChange(classes.with(index, { ...row, ...more }));
        return (
          <div key={index === last ? "last" : index} class="pairs">
            <TextField label={t`Class ${index + 1}`} required value={row.name} onChange={(name) => change({ name })} />
            {index < last &&
              (Object.keys(LIMITS) as (keyof typeof LIMITS)[]).map((key) => (
                <NumberField
                  key={key}
                  label={LIMITS[key]}
                  unit={UNITS[key]}
                  min={0}
                  value={row[key]}
                  onChange={(value) => change({ [key]: value })}
                />
              ))}
          </div>
        );
      })}
      <div class="row">
        <Action label={t`Add a class`} run={() => onChange(classes.toSpliced(last, 0, { name: "" }))} />
        {last > 1 && <Action label={t`Remove one`} run={() => onChange(classes.toSpliced(last - 1, 1))} />}
      </div>
    </>
  );
}
