import { signal } from "@preact/signals";
import { dequal } from "dequal/lite";
import { appAddress } from "../app/mode.ts";
import { ask, type Done } from "../app/panels.ts";
import { t } from "../language/t.ts";
import { reasonOf } from "../messages/messages.ts";
import { Action } from "../ui/Action.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { TextField } from "../ui/fields.tsx";
import { Folded } from "../ui/Step.tsx";
import { LESSONS } from "./lessons.ts";
import { Trials } from "./Trials.tsx";
import { type LessonId, TITLES } from "./titles.ts";
import { MOST_CHARACTERS, readWork, type Work } from "./work.ts";
import "./lessons.css";

const IDS = Object.keys(TITLES) as LessonId[];
const handedIn = signal<Work[]>([]);
const problems = signal<string[]>([]);

function take(given: [name: string, text: string][]): void {
  problems.value = [];
  for (const [name, text] of given) {
    try {
      const work = readWork(name, text);
      if (!handedIn.value.some((other) => dequal(other, work))) handedIn.value = [...handedIn.value, work];
    } catch (error) {
      problems.value = [...problems.value, reasonOf(error)];
    }
  }
}

async function takeFiles(files: Iterable<File>): Promise<void> {
  // More bytes than the limit's characters can take, so that a larger file is refused without being read.
  const textOf = (file: File) =>
    file
      .slice(0, 4 * MOST_CHARACTERS + 4)
      .text()
      .catch(() => "");
  take(await Promise.all([...files].map(async (file): Promise<[string, string]> => [file.name, await textOf(file)])));
}

export function showTeacher(link: string): Promise<boolean> {
  if (link.includes("#results=")) take([[t`Link`, link]]);
  return ask((done) => <Teacher done={done} />);
}

function Teacher({ done }: { done: Done }) {
  const hasResults = handedIn.value.length + problems.value.length > 0;
  return (
    <Dialog title={t`For the teacher`} look="broad" onClose={() => done(false)}>
      <div
        class="teacher questions"
        onDropCapture={(event) => {
          event.preventDefault();
          void takeFiles(event.dataTransfer?.files ?? []);
        }}
      >
        {hasResults && <Results />}
        <p>{t`Each lesson has a question, a prediction, an experiment and a check that reads the simulation. Allow about ten minutes for each. Pupils need only a browser: there are no accounts, and nothing leaves their device. Give them a lesson's address, or the app as one file on a USB stick.`}</p>
        <p>{t`The places are invented. Some pupils may have lived through a flood, so tell the class what is coming. No floodwater is fit to enter, whatever an experiment shows.`}</p>
        {!hasResults && <Results />}
        {IDS.map((id, index) => {
          const { question, guesses, answer, task, explanation, discussion } = LESSONS[id];
          const address = appAddress(`?lesson=${id}`);
          return (
            <section key={id}>
              <h3>
                {index + 1}. {TITLES[id]}
              </h3>
              <a href={address}>{address}</a>
              <dl>
                {[
                  [t`Question`, question],
                  [t`Experiment`, task],
                  [t`Answer`, `${guesses[answer]}. ${explanation}`],
                  [t`To discuss`, discussion],
                ].flatMap(([term, text]) => [<dt key={term}>{term}</dt>, <dd key={text}>{text}</dd>])}
              </dl>
            </section>
          );
        })}
        <div class="row unprinted">
          <Action label={t`Print, or save as PDF`} run={() => print()} />
        </div>
      </div>
    </Dialog>
  );
}

function Results() {
  return (
    <section class="questions">
      <h3>{t`The class's results`}</h3>
      <div class="pairs unprinted">
        <label class="field">
          <span>{t`Pupils' files`}</span>
          <input
            type="file"
            multiple
            accept=".json"
            onChange={({ currentTarget }) => takeFiles(currentTarget.files ?? [])}
          />
        </label>
        <TextField
          label={t`Or paste their links`}
          lazy
          value=""
          onChange={(text) =>
            take(
              text
                .split(/\s+/)
                .filter(Boolean)
                .map((link) => [t`Link`, link]),
            )
          }
        />
      </div>
      {problems.value.map((problem) => (
        <p key={problem} class="problem" role="alert">
          {problem}
        </p>
      ))}
      {handedIn.value.map(({ name, lessons }, index) => {
        const passed = IDS.filter((id) => LESSONS[id].isMet(lessons[id]?.trials ?? []));
        return (
          <Folded
            key={index}
            title={t`${name || t`No name`}: ${passed.length} of ${IDS.length} done`}
            open={handedIn.value.length === 1}
          >
            {IDS.filter((id) => lessons[id]).map((id) => {
              const { prediction = -1, trials = [], conclusion } = lessons[id] ?? {};
              return (
                <div key={id}>
                  <strong>
                    {TITLES[id]}: {passed.includes(id) ? t`done` : t`not done`}
                  </strong>
                  <p>{t`Predicted: ${LESSONS[id].guesses[prediction] ?? "–"}`}</p>
                  <Trials lesson={LESSONS[id]} trials={trials} />
                  {conclusion && <q>{conclusion}</q>}
                </div>
              );
            })}
          </Folded>
        );
      })}
      <small>{t`Results are the pupil's own record, and could be edited. They are shown here until you close the tab.`}</small>
    </section>
  );
}
