import { useEffect, useState } from "preact/hooks";
import { chooseAnywhere } from "../anywhere/choose.tsx";
import { isShowcase } from "../app/mode.ts";
import { dialog } from "../app/panels.ts";
import { current, examples, openExample, openProject, setAside } from "../app/session.ts";
import { language, t } from "../language/t.ts";
import { openLesson, openTeacher } from "../lessons/open.tsx";
import { TITLES } from "../lessons/titles.ts";
import { openSaved } from "../persistence/autosave.ts";
import { deleteSaved, listSaved, type Saved } from "../persistence/store.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { Icon, IconButton } from "../ui/Icon.tsx";
import { chooseFiles } from "./FileInput.tsx";

const PICTURES = import.meta.glob<string>("./pictures/*.webp", { eager: true, query: "?url", import: "default" });

const andClose = (open: () => unknown) => () => {
  dialog.close();
  open();
};

export function Gallery() {
  return (
    <Dialog title={t`Choose a flood`} look="broad" onClose={dialog.close}>
      <ul class="places examples">
        {examples.value.map((example) => (
          <li key={example.name}>
            <button
              type="button"
              aria-current={current.value?.project.example === example.name}
              onClick={andClose(() => openExample(example))}
            >
              <img src={PICTURES[`./pictures/${example.name}.webp`]} alt="" />
              <strong>{t(example.title)}</strong>
              <small>{t(example.description)}</small>
            </button>
          </li>
        ))}
      </ul>
      {!isShowcase && <Own />}
      {!isShowcase && <Lessons />}
    </Dialog>
  );
}

function Own() {
  const [saved, setSaved] = useState<Saved[]>([]);
  const [doomed, setDoomed] = useState<string>();
  const refresh = () => listSaved().then(setSaved, () => {});
  useEffect(() => void listSaved().then(setSaved, () => {}), []);
  const known = [current.value?.project, ...setAside.value].map((project) => project?.id);
  return (
    <>
      <h3>{t`A place of your own`}</h3>
      <ul class="places">
        <li>
          <button type="button" class="own" onClick={andClose(chooseAnywhere)}>
            <strong>
              <Icon name="globe" /> {t`Any place on Earth`}
            </strong>
            <small>{t`Find a town, draw a box, and get its terrain and buildings from open data.`}</small>
          </button>
        </li>
        <li>
          <button type="button" class="own" onClick={andClose(chooseFiles)}>
            <strong>
              <Icon name="open" /> {t`Open your own files`}
            </strong>
            <small>{t`A terrain, shapes, a series or a project. You can also drop them on the map. They never leave your device.`}</small>
          </button>
        </li>
        {setAside.value.map((project) => (
          <li key={project.id}>
            <button type="button" onClick={andClose(() => openProject(project))}>
              <strong>{t`Back to ${t(project.scenario.title || project.name)}`}</strong>
              <small>{t`From earlier in this visit, with your changes.`}</small>
            </button>
          </li>
        ))}
        {saved
          .filter(({ id }) => !known.includes(id))
          .map(({ id, name, saved }) => (
            <li key={id} class="saved">
              <button type="button" onClick={andClose(() => openSaved(id, name))}>
                <strong>{t(name)}</strong>
                <small>{t`Saved ${new Date(saved).toLocaleString(language, { dateStyle: "medium", timeStyle: "short" })}`}</small>
              </button>
              {doomed === id ? (
                <button type="button" class="doom" autofocus onClick={() => deleteSaved(id).finally(refresh)}>
                  {t`Delete for good`}
                </button>
              ) : (
                <IconButton icon="bin" label={t`Delete ${t(name)}`} onClick={() => setDoomed(id)} />
              )}
            </li>
          ))}
      </ul>
    </>
  );
}

function Lessons() {
  return (
    <>
      <h3>
        {t`Lessons for a class`}{" "}
        <button type="button" class="link" onClick={andClose(() => openTeacher())}>
          {t`For the teacher`}
        </button>
      </h3>
      <ol class="places lessons">
        {Object.entries(TITLES).map(([id, title], index) => (
          <li key={id}>
            <button type="button" onClick={andClose(() => openLesson(id))}>
              {index + 1}. {title}
            </button>
          </li>
        ))}
      </ol>
    </>
  );
}
