import type { StormProfile } from "floodstep";
import { t } from "../language/t.ts";
import { NumberField, SelectField } from "../ui/fields.tsx";
import type { Draft } from "./draft.ts";

interface Props {
  storm: Draft["storm"];
  profiles: StormProfile[];
  onChange(storm: Draft["storm"]): void;
}

export function StormFields({ storm, profiles, onChange }: Props) {
  const named = (wanted: string) => profiles.find(({ name }) => name === wanted);
  const choose = (profile: string) => {
    const seconds = named(profile)?.duration_s;
    onChange({ ...storm, profile, hours: seconds ? seconds / 3600 : storm.hours });
  };
  return (
    <>
      <div class="pairs">
        <NumberField
          label={t`Depth`}
          unit="mm"
          required
          value={storm.depth}
          onChange={(depth) => onChange({ ...storm, depth })}
        />
        <NumberField
          label={t`Duration (hours)`}
          required
          value={storm.hours}
          onChange={(hours) => onChange({ ...storm, hours })}
        />
      </div>
      <SelectField
        label={t`Profile`}
        value={storm.profile}
        options={profiles.map(({ name, label }) => [name, t(label)])}
        onChange={choose}
      />
      <small>{t`${named(storm.profile)?.source} Take the depth from the rainfall statistics of your place: it is not worked out here.`}</small>
    </>
  );
}
