import type { Overview } from "floodstep";
import { useEffect, useRef, useState } from "preact/hooks";
import { version } from "../../../pkg/package.json";
import { Limits } from "../about/About.tsx";
import { ask, type Done } from "../app/panels.ts";
import { Figures } from "../compare/Figures.tsx";
import { checks } from "../compare/pair.ts";
import { scrubTo } from "../controls/Timeline.tsx";
import { Carried } from "../details/Carried.tsx";
import { Ledger, Records } from "../details/Details.tsx";
import { Network } from "../details/Network.tsx";
import { Plot } from "../details/Plot.tsx";
import { TimeStep } from "../details/TimeStep.tsx";
import type { Flood } from "../flood/flood.ts";
import { Buildings } from "../impact/Buildings.tsx";
import { language, t } from "../language/t.ts";
import { reasonOf } from "../messages/messages.ts";
import { titleOf } from "../picture/margins.ts";
import { Still } from "../picture/Still.tsx";
import { Action } from "../ui/Action.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { clock, figure, quantity } from "../ui/format.ts";
import { type Contents, gather } from "./contents.ts";
import { saveHtml } from "./html.ts";
import "./report.css";

const METHODS = {
  raster: t`The two-dimensional shallow-water equations are solved by finite volumes on square cells, with Manning's friction taken implicitly.`,
  triangles: t`The two-dimensional shallow-water equations are solved by finite volumes on triangles, with Manning's friction taken implicitly.`,
  cells: t`The water is routed implicitly between storage cells with level surfaces, by laws of friction and of weirs, after Riccardi.`,
};

/** A flood that is not over is first run to its end. */
export function showReport(flood: Flood): Promise<boolean> {
  scrubTo(flood, Infinity);
  return ask((done) => <Report flood={flood} done={done} />);
}

function Report({ flood, done }: { flood: Flood; done: Done }) {
  const [{ contents, problem }, setMade] = useState<{ contents?: Contents; problem?: string }>({});
  const page = useRef<HTMLElement>(null);
  const isRunning = flood.goal.value !== undefined;
  useEffect(() => {
    if (!isRunning)
      flood
        .betweenSteps(() => gather(flood))
        .then(
          (contents) => setMade({ contents }),
          (error) => setMade({ problem: reasonOf(error) }),
        );
  }, [flood, isRunning]);
  return (
    <Dialog title={t`Report`} look="broad" onClose={() => done(false)}>
      {isRunning && (
        <div class="progress" role="status">
          <span>{t`Computing to ${clock(flood.duration.value)}`}…</span>
          <progress aria-label={t`Progress of the flood`} max={flood.duration.value} value={flood.time.value} />
          <Action label={t`Report on the flood so far`} run={() => flood.pause()} />
        </div>
      )}
      {problem && (
        <p class="problem" role="alert">
          {problem}
        </p>
      )}
      {contents && (
        <>
          <div class="row unprinted">
            <button type="button" class="primary" onClick={() => print()}>
              {t`Print, or save as PDF`}
            </button>
            <Action label={t`Save as HTML`} run={() => page.current && saveHtml(flood.title, page.current)} />
          </div>
          <article ref={page} class="report">
            <Page flood={flood} contents={contents} />
          </article>
        </>
      )}
    </Dialog>
  );
}

function Page({
  flood,
  contents: { summary, overview, maps, gauges, sections, series, toml, files },
}: {
  flood: Flood;
  contents: Contents;
}) {
  const { sim, project } = flood;
  const { scenario } = project;
  const { width, height, cellSize, epsg } = sim.grid;
  const { flux = "roe", order = 2, limiter = "mc", courant = 0.95 } = scenario.solver ?? {};
  const check: Overview[] | undefined = checks.get(scenario);
  const warnings = [
    summary.time_s < flood.duration.peek() &&
      t`The run had reached only ${clock(summary.time_s)} of ${clock(flood.duration.peek())}. The worst may be still to come.`,
    flood.failure.peek(),
    ...(project.warnings ?? []),
    ...sim.warnings,
  ];
  return (
    <>
      <h2>{flood.title}</h2>
      <small>
        Floodstep {version} · {new Date().toLocaleString(language, { dateStyle: "long", timeStyle: "short" })}
      </small>
      {scenario.description && <p>{t(scenario.description)}</p>}
      {warnings.filter(Boolean).map((warning) => (
        <p key={warning} class="warning">
          {warning}
        </p>
      ))}

      <h3>{t`Results`}</h3>
      <Figures sim={sim} headings={[overview.worst ? t`At worst` : clock(overview.time_s)]} overviews={[overview]} />
      {summary.impact.buildings && <Buildings flood={flood} counts={summary.impact.buildings} />}
      {maps.map(({ canvas, frame }) => (
        <Still key={frame.view.layer} canvas={canvas} label={titleOf(frame)} />
      ))}
      <Records gauges={gauges} sections={sections} />
      <Network flood={flood} sections={sections} />
      <Ledger summary={summary} />
      <Carried summary={summary} />

      <h3>{t`Check at half the cell size`}</h3>
      {check ? (
        <Figures
          sim={sim}
          headings={check.map(({ cell_size_m }) => t`${quantity(cell_size_m, "m")} cells`)}
          overviews={check}
        />
      ) : (
        <p>{t`It has not been made, so how far these results depend on the cell size is not known.`}</p>
      )}

      <h3>{t`Inputs`}</h3>
      <p>
        {t`${figure(width)} × ${figure(height)} cells of ${quantity(cellSize, "m")}`} ·{" "}
        {epsg ? `EPSG:${epsg}` : t`No coordinate system`}
      </p>
      {series.map(({ title, unit, points }) => (
        <Plot key={unit} title={title} unit={unit} points={points} />
      ))}
      <table class="figures">
        <thead>
          <tr>
            <th scope="col">{t`File`}</th>
            <th scope="col">{t`Bytes`}</th>
            <th scope="col">SHA-256</th>
          </tr>
        </thead>
        <tbody>
          {files.map(({ name, bytes, digest }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{figure(bytes)}</td>
              <td class="digest">{digest}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p>{t`The scenario, in metres and seconds:`}</p>
      <pre>{toml}</pre>

      <h3>{t`Methods`}</h3>
      <p>
        {METHODS[sim.solver]}{" "}
        {t`Levees and dams stand on the faces of cells, and overtop as weirs. Maxima are taken at every time step. The same scenario and files give the same result on any device.`}
      </p>
      {sim.solver !== "cells" && (
        <p>{t`Flux: ${flux}. Order: ${order}. Limiter: ${order === 2 ? limiter : "–"}. Courant number: ${figure(courant)}. Time steps: ${figure(summary.steps)}.`}</p>
      )}
      <TimeStep summary={summary} />

      <h3>{t`Limits and sources`}</h3>
      <Limits flood={flood} />
    </>
  );
}
