import { useState } from "preact/hooks";
import { appAddress } from "../app/mode.ts";
import { ask, type Done } from "../app/panels.ts";
import { saveAs } from "../download/save-as.ts";
import { t } from "../language/t.ts";
import { Action } from "../ui/Action.tsx";
import { Copyable } from "../ui/Copyable.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { TextField } from "../ui/fields.tsx";
import { changeWork, toFragment, toText, work } from "./work.ts";

export function handIn(): Promise<boolean> {
  return ask((done) => <HandIn done={done} />);
}

function HandIn({ done }: { done: Done }) {
  const own = work.value;
  const [isDoubted, setDoubted] = useState(false);
  function clear(): void {
    changeWork({ name: "", lessons: {} });
    done(true);
  }
  return (
    <Dialog title={t`Hand in`} onClose={() => done(false)}>
      <div class="questions">
        <p>{t`The link and the file both hold your answers to all the lessons so far. Nothing is sent until you give one to your teacher.`}</p>
        <TextField
          label={t`Your name`}
          value={own.name}
          onChange={(name) => changeWork({ name: name.slice(0, 100) })}
        />
        <Copyable label={t`Link`} text={`${appAddress()}#${toFragment(own)}`} action={t`Copy the link`} />
        <div class="row">
          <Action
            label={t`Download it as a file`}
            run={() => saveAs(`results ${own.name}`, "json", new Blob([toText(own)], { type: "application/json" }))}
          />
          <Action
            label={isDoubted ? t`Delete for good` : t`Clear for the next pupil`}
            run={isDoubted ? clear : () => setDoubted(true)}
          />
        </div>
      </div>
    </Dialog>
  );
}
