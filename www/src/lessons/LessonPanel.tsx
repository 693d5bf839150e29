import { useEffect, useRef } from "preact/hooks";
import { dialog } from "../app/panels.ts";
import { replay, reviseNow } from "../app/revise.ts";
import { compareChanges } from "../compare/open.tsx";
import { UndoButtons, Workbench } from "../editing/Workbench.tsx";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { Action } from "../ui/Action.tsx";
import { Choices } from "../ui/Choices.tsx";
import { figure } from "../ui/format.ts";
import { IconButton } from "../ui/Icon.tsx";
import { recordTrial, runExperiment, setting, startLesson } from "./experiment.ts";
import { handIn } from "./HandIn.tsx";
import { LESSONS } from "./lessons.ts";
import { Trials } from "./Trials.tsx";
import { type LessonId, TITLES } from "./titles.ts";
import { answer, answersTo, isKept } from "./work.ts";
import "./lessons.css";

/** After this many runs that do not pass, a way that does is offered. */
const TRIES_BEFORE_HELP = 3;

export function LessonPanel({ flood }: { flood: Flood }) {
  const id = flood.project.lesson as LessonId;
  const [lesson, { prediction }] = [LESSONS[id], answersTo(id)];
  const isOver = flood.state.value === "finished";
  useEffect(() => {
    if (isOver) recordTrial(id, flood).catch(() => {});
  }, [id, flood, isOver]);
  const order = Object.keys(TITLES);
  return (
    <aside class="details workbench lesson card" aria-label={t`Lesson`}>
      <header>
        <h2>{t`Lesson ${order.indexOf(id) + 1} of ${order.length}`}</h2>
        {lesson.tools && <UndoButtons />}
        <IconButton icon="close" label={t`Leave the lesson`} onClick={() => dialog.show("places")} />
      </header>
      <p class={prediction === undefined ? "question" : "roomy"}>{lesson.question}</p>
      {prediction === undefined ? (
        <fieldset class="guesses">
          <legend>{t`First, what do you predict?`}</legend>
          {lesson.guesses.map((guess, index) => (
            <Action
              key={guess}
              label={guess}
              run={() => {
                answer(id, { prediction: index });
                flood.play();
              }}
            />
          ))}
        </fieldset>
      ) : (
        <>
          <small>{t`You predicted: ${lesson.guesses[prediction]}`}</small>
          <Experiment id={id} flood={flood} />
          <Check id={id} next={order[order.indexOf(id) + 1]} />
        </>
      )}
    </aside>
  );
}

function Experiment({ id, flood }: { id: LessonId; flood: Flood }) {
  const lesson = LESSONS[id];
  const { task, knob, tools, solution, budget } = lesson;
  const [{ trials }, state] = [answersTo(id), flood.state.value];
  const cost = budget?.costOf(flood.scenario.value) ?? 0;
  return (
    <>
      <h3>{t`Experiment`}</h3>
      <p>{task}</p>
      {knob && (
        <div class="field">
          <span>{knob.label}</span>
          <Choices
            label={knob.label}
            look="tabs"
            options={knob.options.map(([value, label]) => ({ value, label }))}
            value={setting.value}
            onChange={(value) => runExperiment(id, value)}
          />
        </div>
      )}
      {budget && (
        <p
          class={cost > budget.most ? "problem" : "warning"}
        >{t`Spent: ${figure(cost)} of ${figure(budget.most)} coins`}</p>
      )}
      {tools && <Workbench flood={flood} only={tools} />}
      <div class="row">
        {state === "paused" && <Action label={t`Run the experiment`} run={() => flood.play()} />}
        {state === "failed" && <Action label={t`Start again`} run={() => replay(flood)} />}
        {tools && flood.isChanged.value && <Action label={t`Before and after`} run={() => compareChanges(flood)} />}
        {solution && trials.length >= TRIES_BEFORE_HELP && !lesson.isMet(trials) && (
          <Action
            label={t`Show me one way`}
            run={() => reviseNow(flood, t`Show me one way`, { earthwork: undefined, ...solution })}
          />
        )}
      </div>
      <Trials lesson={lesson} trials={trials} />
    </>
  );
}

function Check({ id, next }: { id: LessonId; next?: string }) {
  const [lesson, { prediction, trials, conclusion }] = [LESSONS[id], answersTo(id)];
  const isMet = lesson.isMet(trials);
  const verdict = useRef<HTMLParagraphElement>(null);
  useEffect(() => {
    if (isMet) verdict.current?.scrollIntoView({ block: "nearest" });
  }, [isMet]);
  return (
    <>
      <h3>{t`Check`}</h3>
      <p ref={verdict} role="status" class={isMet ? "passed" : undefined}>
        {isMet ? (
          <>
            <strong>
              {prediction === lesson.answer
                ? t`Done. Your prediction was right.`
                : t`Done. It was not as you predicted.`}
            </strong>{" "}
            {lesson.explanation}
          </>
        ) : trials.length === 0 ? (
          t`Each run is read when it ends.`
        ) : (
          t`Not yet. Change something, and let it run to its end.`
        )}
      </p>
      {isMet && (
        <label class="field">
          <span>{t`What did you find, in your own words?`}</span>
          <textarea
            rows={2}
            maxLength={1000}
            value={conclusion}
            onInput={({ currentTarget }) => answer(id, { conclusion: currentTarget.value })}
          />
        </label>
      )}
      {!isKept.value && (
        <p class="warning">{t`This browser is not keeping your answers. Hand them in before you close the tab.`}</p>
      )}
      <div class="row">
        {isMet && next && (
          <button type="button" class="primary" onClick={() => startLesson(next)}>
            {t`Next lesson`}
          </button>
        )}
        <Action label={t`Hand in`} run={handIn} />
      </div>
    </>
  );
}
