import type { Study, Zones } from "floodstep";
import { t } from "../language/t.ts";
import { Action } from "../ui/Action.tsx";
import { Checkbox, NumberField } from "../ui/fields.tsx";
import { IconButton } from "../ui/Icon.tsx";
import { Folded } from "../ui/Step.tsx";
import { ROUGHNESS } from "./draft.ts";
import { shown } from "./names.ts";

/** As the engine's own: the limits of the classes H1 and H2 (AIDR 2017). */
const GRADES = [
  { name: "light", depth: 0.3, speed: 2, unit_discharge: 0.3 },
  { name: "moderate", depth: 0.5, speed: 2, unit_discharge: 0.6 },
];

function ZoneLimits({ zones, onChange }: { zones: Zones; onChange(zones: Zones): void }) {
  const grades = zones.grade ?? GRADES;
  const limits = [
    ["depth", t`Depth`, "m"],
    ["speed", t`Speed`, "m/s"],
    ["unit_discharge", t`Flow per metre`, "m²/s"],
  ] as const;
  return (
    <Folded title={t`The zones' limits`}>
      <div class="pairs">
        <NumberField
          label={t`Severe within (years)`}
          placeholder="100"
          value={zones.severe}
          onChange={(severe) => onChange({ ...zones, severe })}
        />
        <NumberField
          label={t`Graded out to (years)`}
          placeholder="500"
          value={zones.outer}
          onChange={(outer) => onChange({ ...zones, outer })}
        />
      </div>
      {grades.map((grade, index) => (
        <fieldset key={grade.name} class="study-row">
          <legend>{t`${shown(grade.name)}, up to`}</legend>
          {limits.map(([key, label, unit]) => (
            <NumberField
              key={key}
              label={label}
              unit={unit}
              value={grade[key]}
              onChange={(limit) => onChange({ ...zones, grade: grades.with(index, { ...grade, [key]: limit }) })}
            />
          ))}
        </fieldset>
      ))}
    </Folded>
  );
}

export function Questions({ study, onChange }: { study: Study; onChange(study: Study): void }) {
  const { event: events, uncertain = [], option: options = [] } = study;
  const change = (index: number, part: object) =>
    onChange({ ...study, event: events.with(index, { ...events[index], ...part }) });
  const others = uncertain.filter(({ key }) => key !== ROUGHNESS.key);
  const { low, high } = uncertain.find(({ key }) => key === ROUGHNESS.key) ?? ROUGHNESS;
  const last = events.at(-1) ?? { return_period: 1 };
  return (
    <>
      <small>{t`Each flood is this one, with its rain and inflows times a factor. Take the factors from the place's own records: Floodstep does not know them.`}</small>
      {events.map((event, index) => (
        <div key={index} class="study-row">
          <NumberField
            label={t`Return period (years)`}
            required
            min={1}
            value={event.return_period}
            onChange={(return_period) => change(index, { return_period })}
          />
          <NumberField
            label={t`Factor`}
            placeholder="1"
            min={0}
            value={event.factor}
            onChange={(factor) => change(index, { factor })}
          />
          <IconButton
            icon="bin"
            label={t`Delete`}
            disabled={events.length < 2}
            onClick={() => onChange({ ...study, event: events.toSpliced(index, 1) })}
          />
        </div>
      ))}
      <Action
        label={t`Add a flood`}
        run={() => onChange({ ...study, event: [...events, { ...last, return_period: 2 * last.return_period }] })}
      />
      {options.length > 0 && <p>{t`Options: ${options.map(({ name }) => shown(name)).join(", ")}`}</p>}
      <Checkbox
        label={t`Try the roughness times ${low} and ${high} too`}
        value={others.length < uncertain.length}
        onChange={(isOn) => onChange({ ...study, uncertain: isOn ? [...others, ROUGHNESS] : others })}
      />
      <ZoneLimits zones={study.zones ?? {}} onChange={(zones) => onChange({ ...study, zones })} />
    </>
  );
}
