import { damageCurves, type Scenario } from "floodstep";
import { useState } from "preact/hooks";
import { ask, type Done } from "../app/panels.ts";
import { revise } from "../app/revise.ts";
import { nextName } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { Choices } from "../ui/Choices.tsx";
import { NumberField, SelectField } from "../ui/fields.tsx";
import { words } from "../ui/format.ts";
import { Step } from "../ui/Step.tsx";
import { Task } from "../ui/task.ts";
import { criterionOf, shortName } from "../views/views.ts";
import { subjects } from "./parts.tsx";

const KINDS = { rate: t`A loss rate`, land: t`Money, by area`, buildings: t`Money, by building`, people: t`People` };
const AMOUNTS = {
  land: t`Value of a square metre`,
  buildings: t`Value of each building`,
  people: t`People a square kilometre`,
};

interface Answers {
  kind: keyof typeof KINDS;
  subject: string;
  curve: string;
  land?: string;
  amount?: number;
}

export async function chooseLoss(flood: Flood): Promise<boolean> {
  const curves = [
    ...Object.keys(await damageCurves()),
    ...(flood.scenario.value.damage_curve ?? []).map(({ name }) => name),
  ];
  return ask((done) => <LossStep flood={flood} curves={curves} done={done} />);
}

function tablesFor(
  { project: { scenario: base }, sim }: Flood,
  { kind, subject, curve, land, amount }: Answers,
): Partial<Scenario> {
  if (kind === "buildings") {
    return { building: base.building?.map((building) => ({ ...building, value: amount, curve })) };
  }
  const stem = { rate: shortName(criterionOf(subject, sim, true)), land: t`Property`, people: t`Population` }[kind];
  const stake = { rate: { subject }, land: { value: amount, curve }, people: { population: amount } }[kind];
  const others = base.exposure ?? [];
  const name = others.some((other) => words(other.name ?? other.subject ?? "") === stem)
    ? nextName(stem, others)
    : stem;
  return { exposure: [...others, { name, land_use: land ? [land] : undefined, ...stake }] };
}

function LossStep({ flood, curves, done }: { flood: Flood; curves: string[]; done: Done }) {
  const [task] = useState(() => new Task());
  const [answers, setAnswers] = useState<Answers>({ kind: "rate", subject: "adult", curve: curves[0] });
  const change = (more: Partial<Answers>) => setAnswers({ ...answers, ...more });
  const { kind } = answers;
  const kinds = (Object.keys(KINDS) as Answers["kind"][]).filter(
    (key) => key !== "buildings" || flood.buildings.value.length > 0,
  );
  const lands = flood.sim.landClasses.filter(({ name }) => flood.hasLand(name));
  async function submit(): Promise<void> {
    const add = ({ signal }: { signal: AbortSignal }) =>
      revise(flood, t`Counting a loss`, tablesFor(flood, answers), signal);
    if (await task.run(t`Adding`, add)) done(true);
  }
  return (
    <Step title={t`Count a loss`} task={task} action={t`Add and restart`} onSubmit={submit} onClose={() => done(false)}>
      <Choices
        label={t`What is lost`}
        look="chips"
        options={kinds.map((value) => ({ value, label: KINDS[value] }))}
        value={kind}
        onChange={(kind) => change({ kind, amount: undefined })}
      />
      {kind === "rate" ? (
        <SelectField
          label={t`Of`}
          options={subjects(flood, ({ size, needs, name }) => size || needs || name === "building")}
          value={answers.subject}
          onChange={(subject) => change({ subject })}
        />
      ) : (
        <NumberField
          key={kind}
          label={AMOUNTS[kind]}
          required
          min={0}
          value={answers.amount}
          onChange={(amount) => change({ amount })}
        />
      )}
      {(kind === "land" || kind === "buildings") && (
        <>
          <SelectField
            label={t`Depth-damage curve`}
            options={curves.map((name) => [name, t(words(name))])}
            value={answers.curve}
            onChange={(curve) => change({ curve })}
          />
          <small>{t`In any currency. The built-in curves are means for a continent, by Huizinga et al. (2017).`}</small>
        </>
      )}
      {kind !== "buildings" && lands.length > 0 && (
        <SelectField
          label={t`On`}
          options={[[undefined, t`All the land`], ...lands.map(({ name }): [string, string] => [name, t(words(name))])]}
          value={answers.land}
          onChange={(land) => change({ land })}
        />
      )}
    </Step>
  );
}
