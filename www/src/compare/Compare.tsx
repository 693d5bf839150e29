import type { Overview, Simulation } from "floodstep";
import { useEffect, useState } from "preact/hooks";
import { ask, type Done } from "../app/panels.ts";
import type { Flood } from "../flood/flood.ts";
import { type Frame, readFrame } from "../flood/frame.ts";
import { t } from "../language/t.ts";
import { Sentence } from "../messages/Messages.tsx";
import { MapPicture } from "../picture/picture.ts";
import { Still } from "../picture/Still.tsx";
import { Action } from "../ui/Action.tsx";
import { Choices } from "../ui/Choices.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { clock, quantity } from "../ui/format.ts";
import { Progress } from "../ui/Progress.tsx";
import { Task } from "../ui/task.ts";
import { CHANGE } from "../views/scales.ts";
import { Legend } from "../views/ViewPanel.tsx";
import { type Choice, choice, filmDepth, MAIN_TOPICS, viewOf } from "../views/views.ts";
import { Figures } from "./Figures.tsx";
import { difference, hasNewWorks, type Purpose, runPair } from "./pair.ts";
import "./compare.css";

const STEPS = 60;

export function compare(flood: Flood, purpose: Purpose): Promise<boolean> {
  flood.pause();
  return ask((done) => <Compare flood={flood} purpose={purpose} done={done} />);
}

interface Side {
  sim: Simulation;
  picture: MapPicture;
  overview: Overview;
}

function Compare({ flood, purpose, done }: { flood: Flood; purpose: Purpose; done: Done }) {
  const [task] = useState(() => new Task());
  const [sides, setSides] = useState<Side[]>();
  const [isEmpty, { cellSize }] = [purpose === "changes" && !flood.isChanged.peek(), flood.sim.grid];
  useEffect(() => {
    if (isEmpty) return;
    const made: { dispose(): unknown }[] = [];
    const running = task.run(t`Running both floods`, async (control) => {
      const sims = await runPair(flood, purpose, control);
      made.push(...sims.filter((sim) => sim !== flood.sim));
      const side = async (sim: Simulation) => {
        const picture = await MapPicture.of(sim, 760, 1.5);
        made.push(picture);
        return { sim, picture, overview: await sim.overview() };
      };
      setSides([await side(sims[0]), await side(sims[1])]);
    });
    return () => {
      task.cancel();
      void running.then(() => made.map((thing) => thing.dispose()));
    };
  }, [flood, purpose, task, isEmpty]);
  const headings =
    purpose === "cells"
      ? [cellSize, cellSize / 2].map((size) => t`${quantity(size, "m")} cells`)
      : [t`Before`, t`After`];
  const keepAsBefore = () => {
    flood.snapshot.value = { ...flood.project, original: flood.project.scenario };
    done(true);
  };
  return (
    <Dialog
      title={purpose === "cells" ? t`Check at half the cell size` : t`Before and after`}
      look={sides ? "whole" : undefined}
      onClose={() => done(false)}
    >
      <div class="compare questions">
        {isEmpty && (
          <p>{t`Nothing has been changed yet. Add a levee or some rain, and come back to see what it does.`}</p>
        )}
        <Progress task={task} onCancel={() => done(false)} />
        {task.problem.value && (
          <p class="problem" role="alert">
            <Sentence text={task.problem.value} />
          </p>
        )}
        {sides && (
          <>
            <Maps sides={sides} headings={headings} duration={flood.duration.peek()} />
            <Figures sim={sides[1].sim} headings={headings} overviews={sides.map(({ overview }) => overview)} />
            <small>
              {purpose === "cells"
                ? t`Where the two differ by more than matters to you, use the finer cells, and check again. Cells that are finer than the terrain's file test the solver, and add no detail to the ground.`
                : hasNewWorks(flood)
                  ? t`Both have the same water. Before, the ground and the structures are as you found them.`
                  : t`Before is the flood as you found it.`}
            </small>
            {purpose === "changes" && <Action label={t`Make this the new “before”`} run={keepAsBefore} />}
          </>
        )}
      </div>
    </Dialog>
  );
}

/** The step after the last is the worst of the whole run. */
function Maps({ sides, headings, duration }: { sides: Side[]; headings: string[]; duration: number }) {
  const [topic, setTopic] = useState<Choice["topic"]>("depth");
  const [step, setStep] = useState(STEPS + 1);
  const [shown, setShown] = useState<{ canvases: HTMLCanvasElement[]; frame: Frame }>();
  const [worst, time] = [step > STEPS, (duration * step) / STEPS];
  useEffect(() => {
    let isWanted = true;
    const read = ({ sim }: Side) => readFrame(sim, viewOf({ ...choice.peek(), topic, worst }, sim), duration, time);
    Promise.all(sides.map(read)).then(
      (frames) => {
        if (!isWanted) return;
        const [before, after] = frames.map(({ depths, values }) => depths ?? values);
        const values = difference(before, sides[0].sim.grid, after, sides[1].sim.grid);
        // A change is drawn only where it is deeper than a film.
        const change = { view: { ...frames[0].view, scale: CHANGE }, time, values, depths: values.map(Math.abs) };
        const on = sides[Number(before.length === after.length)].picture;
        setShown({
          frame: frames[0],
          canvases: [...frames.map((frame, index) => sides[index].picture.draw(frame)), on.draw(change)],
        });
      },
      () => {},
    );
    return () => {
      isWanted = false;
    };
  }, [sides, topic, worst, time, duration]);
  const when = worst ? t`At worst` : clock(time);
  return (
    <>
      <div class="compare-controls">
        <Choices<Choice["topic"]> label={t`Show`} look="tabs" options={MAIN_TOPICS} value={topic} onChange={setTopic} />
        <input
          type="range"
          aria-label={t`Timeline`}
          aria-valuetext={when}
          max={STEPS + 1}
          value={step}
          onInput={({ currentTarget }) => setStep(currentTarget.valueAsNumber)}
        />
        <strong>{when}</strong>
      </div>
      {shown && (
        <div class="compare-maps">
          {[...headings, t`Change of depth`].map((heading, index) => (
            <figure key={heading}>
              <figcaption>{heading}</figcaption>
              <Still canvas={shown.canvases[index]} label={heading} />
            </figure>
          ))}
          <div class="of-both">
            <strong>{shown.frame.view.title}</strong>
            {shown.frame.view.scale && <Legend title={shown.frame.view.title} scale={shown.frame.view.scale} />}
          </div>
          <div class="of-change">
            <small>{t`“Much” is over ${quantity(CHANGE.stops[3].from, "m")}. A change under ${quantity(filmDepth(sides[0].sim.grid) * 100, "cm")} is not drawn.`}</small>
            <Legend title={t`Change of depth`} scale={CHANGE} />
          </div>
        </div>
      )}
    </>
  );
}
