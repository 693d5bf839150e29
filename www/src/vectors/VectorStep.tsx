import type { VectorInfo } from "floodstep";
import { useMemo, useState } from "preact/hooks";
import type { Done } from "../app/panels.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { Sentence } from "../messages/Messages.tsx";
import { crsFrom, keyed } from "../terrain/Corrections.tsx";
import { Choices } from "../ui/Choices.tsx";
import { NumberField, SelectField, TextField } from "../ui/fields.tsx";
import { count, words } from "../ui/format.ts";
import { Folded, Step } from "../ui/Step.tsx";
import { Task } from "../ui/task.ts";
import { likelyRole, ROLES, type Role, type Use } from "./uses.ts";

/** The engine's own land-use classes, and its height for a building (m). */
const LAND_CLASSES = ["farmland", "forest", "lake", "town", "road", "grass", "river", "building"];
const BUILDING_HEIGHT = 6;

/** The first answers, with the fields whose names say what they hold. */
function firstUse(role: Role, { fields }: VectorInfo): Use {
  const find = (pattern: RegExp) => fields.find((field) => pattern.test(field));
  const nameField = find(/^name$/i);
  const [crest, height] = [find(/^crest(_?(level|m))?$/i), find(/^height(_?m)?$/i)];
  if (role === "building") return { role, nameField, field: height, metres: BUILDING_HEIGHT };
  if (role === "levee") return { role, nameField, field: crest ?? height, isCrest: crest !== undefined };
  if (role === "land_use") return { role, field: find(/^(class|land_?use)$/i), landClass: LAND_CLASSES[0] };
  return { role, nameField };
}

interface Props {
  name: string;
  info: VectorInfo;
  flood: Flood;
  add(use: Use, signal: AbortSignal): Promise<void>;
  done: Done;
}

export function VectorStep({ name, info, flood, add, done }: Props) {
  const task = useMemo(() => new Task(), []);
  const [use, setUse] = useState(() => firstUse(likelyRole(name, info), info));
  const change = (answers: Partial<Use>) => setUse({ ...use, ...answers });
  const { role } = use;
  const contents = [
    info.polygons > 0 && count(info.polygons, t`polygon`, t`polygons`),
    info.lines > 0 && count(info.lines, t`line`, t`lines`),
    info.points > 0 && count(info.points, t`point`, t`points`),
  ].filter(Boolean);
  const fields = (none: string): [string | undefined, string][] => [
    [undefined, none],
    ...info.fields.map((field): [string, string] => [field, t`the field “${field}”`]),
  ];
  const questions = { use, fields, change };
  return (
    <Step
      title={t`What is in ${name}?`}
      task={task}
      action={role === "area" ? t`Crop and restart` : t`Add and restart`}
      onSubmit={async () => (await task.run(t`Adding ${name}`, ({ signal }) => add(use, signal))) && done(true)}
      onClose={() => done(false)}
    >
      <small>
        {contents.join(", ")}
        {info.crs_name && t` in ${info.crs_name}`}. <Sentence text={info.notes.join(" ")} />
      </small>
      <Choices
        label={t`What the shapes are`}
        look="chips"
        options={ROLES.filter(({ needs }) => info[needs] > 0).map(({ role, label }) => ({ value: role, label }))}
        value={role}
        onChange={(role) => setUse({ ...firstUse(role, info), crs: use.crs })}
      />
      {role === "building" && <Figure {...questions} label={t`Height`} />}
      {role === "building" && (
        <small>{t`Each becomes a solid block. Leave them out if the terrain shows them already.`}</small>
      )}
      {role === "levee" && <LeveeTop {...questions} />}
      {role === "land_use" && <LandClasses {...questions} info={info} flood={flood} />}
      {role === "area" && <small>{t`The ground outside it is left out.`}</small>}
      {role === "road" && <small>{t`Ways out keep to these lines. Add a refuge under Impact.`}</small>}
      {!["area", "land_use", "road"].includes(role) && info.fields.length > 0 && (
        <SelectField
          label={t`Names`}
          options={fields(t`by number`)}
          value={use.nameField}
          onChange={(nameField) => change({ nameField })}
        />
      )}
      {role !== "area" && (
        <Folded title={t`Correct the coordinates`} open={task.refusal.value?.values.setting === "crs"}>
          <TextField
            label={keyed(t`The file's coordinate system`, "crs")}
            placeholder={info.crs_name ?? t`such as EPSG:27700, or WKT`}
            value={use.crs ?? ""}
            onChange={(text) => change({ crs: crsFrom(text) })}
          />
        </Folded>
      )}
    </Step>
  );
}

interface Questions {
  use: Use;
  /** The file's fields as options, after one for none of them. */
  fields(none: string): [string | undefined, string][];
  change(answers: Partial<Use>): void;
}

function Figure({ use, fields, change, label }: Questions & { label: string }) {
  const options = fields(t`the same for all`);
  return (
    <div class="pairs">
      {options.length > 1 && (
        <SelectField
          label={t`${label} from`}
          options={options}
          value={use.field}
          onChange={(field) => change({ field })}
        />
      )}
      {!use.field && (
        <NumberField
          label={label}
          unit="m"
          required
          min={use.isCrest ? undefined : 0}
          value={use.metres}
          onChange={(metres) => change({ metres })}
        />
      )}
    </div>
  );
}

function LeveeTop(questions: Questions) {
  const { use, change } = questions;
  return (
    <>
      <Choices
        label={t`How the top is given`}
        look="tabs"
        options={[
          { value: false, label: t`Height above ground` },
          { value: true, label: t`Level of the crest` },
        ]}
        value={use.isCrest ?? false}
        onChange={(isCrest) => change({ isCrest })}
      />
      <Figure {...questions} label={use.isCrest ? t`Crest` : t`Height`} />
    </>
  );
}

function LandClasses({ use, fields, change, info, flood }: Questions & { info: VectorInfo; flood: Flood }) {
  const known = [
    ...new Set([...LAND_CLASSES, ...(flood.scenario.value.land_use?.class ?? []).map(({ name }) => name)]),
  ];
  const unknown = ((use.field && info.values?.[use.field]) || []).filter((value) => !known.includes(value));
  return (
    <>
      <div class="pairs">
        {info.fields.length > 0 && (
          <SelectField
            label={t`Class from`}
            options={fields(t`the same for all`)}
            value={use.field}
            onChange={(field) => change({ field, roughness: {} })}
          />
        )}
        {!use.field && (
          <SelectField
            label={t`Class`}
            options={known.map((name) => [name, t(words(name))])}
            value={use.landClass}
            onChange={(landClass) => change({ landClass })}
          />
        )}
      </div>
      {unknown.length > 0 && (
        <small>{t`Give each class its roughness, as Manning's n: a road is 0.02, grass 0.035 and forest 0.065.`}</small>
      )}
      {unknown.length > 0 && (
        <div class="pairs">
          {unknown.map((name) => (
            <NumberField
              key={name}
              label={name}
              required
              min={0}
              max={2}
              value={Object.hasOwn(use.roughness ?? {}, name) ? use.roughness?.[name] : undefined}
              onChange={(manning = 0) => change({ roughness: { ...use.roughness, [name]: manning } })}
            />
          ))}
        </div>
      )}
    </>
  );
}
