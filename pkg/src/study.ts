// Studies: the runs of one, in a queue, and their merge.

import { checkOptions, checkSignal, checkThreads, copyFiles, copyInputs, copyScenario, refuse } from "./arguments.ts";
import { call } from "./functions.ts";
import type { Bytes, Inputs, Ticket } from "./protocol.ts";
import { orClose, startFull } from "./start.ts";
import type { ReadStudy, StudyOptions, StudyResults } from "./study-types.ts";

/** How often a run reports its progress. */
const REPORT_MS = 200;

/** Checks a study against its scenario, and lists its runs. */
export async function readStudy(options: Pick<StudyOptions, "study" | "scenario">): Promise<ReadStudy> {
  const place = "readStudy";
  checkOptions(place, options, ["study", "scenario"]);
  return call(place, {
    ...copyInputs(place, options.scenario, {}),
    study: copyScenario(place, options.study, "study"),
  });
}

/** Each run has an engine of its own, so one that crashes takes no other with it. */
async function make(
  inputs: Inputs,
  ticket: Ticket,
  options: StudyOptions,
  tell: (share: number) => void,
): Promise<Bytes> {
  const engine = await startFull(options.threads, options.signal);
  const work = async () => {
    const { scenario } = await engine.call("create", inputs, 0);
    for (let done = false; !done; ) {
      const progress = await engine.call("step", Infinity, REPORT_MS);
      tell(progress.time / Number(scenario.duration));
      done = progress.done;
    }
    return engine.call("studyResult", ticket);
  };
  const result = await orClose(engine, work(), options.signal);
  await engine.close(new Error("The run has ended."));
  return result;
}

/** Makes a study's runs one after another, and merges them. A run that fails is in the report, and loses no other. */
export async function runStudy(options: StudyOptions): Promise<StudyResults> {
  const place = "runStudy";
  const keys = ["study", "scenario", "files", "threads", "finished", "onResult", "onProgress", "signal"];
  checkOptions(place, options, keys);
  const { signal, onResult, onProgress } = options;
  checkThreads(place, options.threads);
  checkSignal(place, signal);
  for (const [name, listener] of Object.entries({ onResult, onProgress })) {
    if (listener !== undefined && typeof listener !== "function") refuse(`${place}: ${name}`, "a function", listener);
  }
  const given = {
    ...copyInputs(place, options.scenario, options.files),
    study: copyScenario(place, options.study, "study"),
  };
  const [results, errors] = [copyFiles(`${place}: finished`, options.finished), new Map<string, string>()];
  // A call takes its buffers with it, so each gets a copy.
  const runs = await call("studyRuns", structuredClone(given), structuredClone(results));
  for (const [index, { ticket, isDone }] of runs.entries()) {
    if (isDone) continue;
    const { run } = ticket;
    const tell = (share: number) =>
      onProgress?.({ run, index, count: runs.length, share: (index + share) / runs.length });
    results.delete(run);
    tell(0);
    try {
      const text = await call("studyScenario", { ...given, files: new Map() }, index);
      results.set(
        run,
        await make({ scenario: { text, isJson: false }, files: structuredClone(given.files) }, ticket, options, tell),
      );
    } catch (error) {
      signal?.throwIfAborted();
      errors.set(run, error instanceof Error ? error.message : String(error));
    }
    const result = results.get(run);
    if (result) onResult?.(run, result.slice());
  }
  signal?.throwIfAborted();
  return call("mergeStudy", given, results, errors);
}
