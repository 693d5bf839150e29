// A study of the flood on the map: its questions, its queue of runs, and its results.

import { readStudy, runStudy, type Study, type StudyResults, scenarioToToml, zip } from "floodstep";
import { useRef, useState } from "preact/hooks";
import { ask, type Done } from "../app/panels.ts";
import { saveAs } from "../download/save-as.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { tellProblem } from "../messages/messages.ts";
import { Action } from "../ui/Action.tsx";
import { Checkbox } from "../ui/fields.tsx";
import { Step } from "../ui/Step.tsx";
import { Task } from "../ui/task.ts";
import { changedWorks, FIRST_STUDY, ownStudy, prepared } from "./draft.ts";
import { Findings } from "./Findings.tsx";
import { Questions } from "./Questions.tsx";
import { RiskMap } from "./RiskMap.tsx";
import "./study.css";

/** It outlasts the dialog, so that a study which is stopped goes on where it was. The engine knows which runs still fit. */
let kept: { id?: string; study?: Study; finished: Record<string, Uint8Array> } = { finished: {} };

export async function showStudy(flood: Flood, text?: string): Promise<void> {
  if (kept.id !== flood.project.id) kept = { id: flood.project.id, finished: {} };
  try {
    const file = text ?? (kept.study ? undefined : await ownStudy(flood));
    if (file) kept.study = (await readStudy({ study: file, scenario: flood.scenario.peek() })).study;
  } catch (error) {
    tellProblem(t`Could not open the study`, error);
    if (text) return;
  }
  flood.pause();
  await ask((done) => <StudyStep flood={flood} done={done} />);
}

function Queue({ runs, index }: { runs: string[]; index: number }) {
  return (
    <ol class="queue" aria-label={t`The runs`}>
      {runs.map((run, place) => (
        <li key={run} aria-current={place === index}>
          <span>{run}</span>
          <small>
            {place > index ? t`Waiting` : place === index ? t`Running` : kept.finished[run] ? t`Finished` : t`Failed`}
          </small>
        </li>
      ))}
    </ol>
  );
}

function StudyStep({ flood, done }: { flood: Flood; done: Done }) {
  const [task] = useState(() => new Task());
  const [study, setStudy] = useState(kept.study ?? FIRST_STUDY);
  const [asWorks, setAsWorks] = useState(true);
  const [queue, setQueue] = useState<{ runs: string[]; index: number }>();
  const [results, setResults] = useState<StudyResults>();
  const chooser = useRef<HTMLInputElement>(null);
  const change = (next: Study) => {
    kept.study = next;
    setStudy(next);
  };
  const [given, { files }] = [prepared(flood, study, asWorks), flood.project];
  const run = () =>
    task.run(t`Running the study`, async ({ signal, onProgress }) => {
      const { runs } = await readStudy(given);
      const made = await runStudy({
        ...given,
        files,
        signal,
        finished: kept.finished,
        onResult: (run, result) => Object.assign(kept.finished, { [run]: result }),
        onProgress({ index, share }) {
          setQueue({ runs, index });
          onProgress(share);
        },
      });
      setResults(made);
    });
  /** With its scenario and its runs, so that `floodstep study` can go on from it. */
  const download = ({ report, files: made }: StudyResults) =>
    task.run(t`Packing`, async () => {
      const runs = report.runs.filter(({ error }) => !error).map(({ run }) => [`runs/${run}.zip`, kept.finished[run]]);
      const outputs = [...Object.entries(made), ...runs].map(([name, bytes]) => [`results/${name}`, bytes]);
      const texts = {
        "study.toml": (await readStudy(given)).toml,
        "scenario.toml": await scenarioToToml(given.scenario),
      };
      const bytes = await zip({ ...files, ...texts, ...Object.fromEntries(outputs) });
      saveAs(`study ${flood.title}`, "zip", new Blob([bytes], { type: "application/zip" }));
    });
  const load = async (file?: File) =>
    file &&
    task.run(t`Opening ${file.name}`, async () =>
      change((await readStudy({ ...given, study: await file.slice(0, 3e7).text() })).study),
    );
  const isRunning = Boolean(task.doing.value) && !results;
  return (
    <Step
      title={t`Risk study`}
      task={task}
      picture={
        results && results.report.options.length > 0 && <RiskMap results={results} bed={flood.ground.value.bed} />
      }
      action={results ? t`Download` : t`Run the study`}
      disabled={isRunning}
      onSubmit={() => (results ? download(results) : run())}
      onClose={() => done(false)}
    >
      {results && <Findings report={results.report} />}
      {results && <Action label={t`Change the study`} run={() => setResults(undefined)} />}
      {isRunning && queue && <Queue {...queue} />}
      {!results && !isRunning && (
        <>
          <Questions study={study} onChange={change} />
          {changedWorks(flood).length > 0 && (
            <Checkbox label={t`Compare with and without what I have built`} value={asWorks} onChange={setAsWorks} />
          )}
          <Action label={t`Open a study's file`} run={() => chooser.current?.click()} />
          <input
            ref={chooser}
            type="file"
            accept=".toml"
            hidden
            onChange={({ currentTarget }) => load(currentTarget.files?.[0])}
          />
        </>
      )}
    </Step>
  );
}
