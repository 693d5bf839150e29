import type { StormProfile } from "floodstep";
import { useEffect, useState } from "preact/hooks";
import type { Done } from "../app/panels.ts";
import { restartWith } from "../app/revise.ts";
import { placeInflow } from "../controls/inflows.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { reasonOf } from "../messages/messages.ts";
import { Choices } from "../ui/Choices.tsx";
import { Checkbox } from "../ui/fields.tsx";
import { clock } from "../ui/format.ts";
import { Step } from "../ui/Step.tsx";
import { Task } from "../ui/task.ts";
import type { NamedBytes } from "./draft.ts";
import { type Draft, type Reading, read, withSeries } from "./draft.ts";
import { SeriesPicture } from "./SeriesPicture.tsx";
import { StormFields } from "./StormFields.tsx";
import { TableFields } from "./TableFields.tsx";
import "./series.css";

/** Only something to start from: it is no place's design storm. */
const FIRST_STORM = { depth: 50, hours: 1, profile: "summer" };
/** Typing settles for this long before the table is read again. */
const SETTLE_MS = 120;

function useReading(draft: Draft, flood: Flood): Reading | undefined {
  const [reading, setReading] = useState<Reading>();
  useEffect(() => {
    let isWanted = true;
    const failed = (error: unknown): Reading => ({ draft, target: "rain", columns: [], problem: reasonOf(error) });
    const timer = setTimeout(async () => {
      const result = await read(draft, flood).catch(failed);
      if (isWanted) setReading(result);
    }, SETTLE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [draft, flood]);
  return reading?.draft.source === draft.source ? reading : undefined;
}

interface Props {
  flood: Flood;
  profiles: StormProfile[];
  file?: NamedBytes;
  done: Done;
}

export function SeriesStep({ flood, profiles, file, done }: Props) {
  const [draft, setDraft] = useState<Draft>({
    source: file ? "table" : "storm",
    storm: FIRST_STORM,
    file,
    settings: {},
  });
  const [lengthen, setLengthen] = useState(true);
  const [task] = useState(() => new Task());
  const change = (part: Partial<Draft>) => setDraft((old) => ({ ...old, ...part }));
  const reading = useReading(draft, flood);
  const end = Math.ceil(reading?.info?.end_s ?? 0);
  const outlasts = end > flood.duration.value;

  async function submit(): Promise<void> {
    if (!reading?.brought) return;
    const { brought, target } = reading;
    const duration = outlasts && lengthen ? end : undefined;
    if (target === "new inflow") {
      placeInflow(brought, duration);
      return done(true);
    }
    const change = {
      scenario: withSeries(flood, brought, target, duration),
      files: { ...flood.project.files, ...brought.files },
    };
    if (await task.run(t`Starting`, ({ signal }) => restartWith(flood, t`Design storm or series`, change, signal)))
      done(true);
  }

  const isRain = (reading?.target ?? "rain") === "rain";
  return (
    <Step
      title={t`Rain or flow through time`}
      task={task}
      picture={<SeriesPicture reading={reading} duration={outlasts && lengthen ? end : flood.duration.value} />}
      action={
        reading?.target === "new inflow"
          ? t`Place the inflow`
          : isRain
            ? t`Restart with this rain`
            : t`Restart with this flow`
      }
      disabled={!reading?.brought || reading.draft !== draft}
      onSubmit={submit}
      onClose={() => done(false)}
    >
      <Choices
        label={t`Where the series comes from`}
        look="tabs"
        options={[
          { value: "storm" as const, label: t`Design storm` },
          { value: "table" as const, label: t`File or cells` },
        ]}
        value={draft.source}
        onChange={(source) => change({ source })}
      />
      {draft.source === "storm" ? (
        <StormFields storm={draft.storm} profiles={profiles} onChange={(storm) => change({ storm })} />
      ) : (
        <TableFields draft={draft} reading={reading} flood={flood} onChange={change} />
      )}
      {outlasts && <Checkbox label={t`Lengthen the run to ${clock(end)}`} value={lengthen} onChange={setLengthen} />}
    </Step>
  );
}
