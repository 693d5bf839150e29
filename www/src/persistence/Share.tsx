import { useEffect, useState } from "preact/hooks";
import { appAddress, isStandalone } from "../app/mode.ts";
import { ask, type Done } from "../app/panels.ts";
import { saveScenario } from "../download/scenario-only.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { reasonOf } from "../messages/messages.ts";
import { Action } from "../ui/Action.tsx";
import { Copyable } from "../ui/Copyable.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { figure } from "../ui/format.ts";
import { Folded } from "../ui/Step.tsx";
import { choice } from "../views/views.ts";
import { fragmentOf } from "./links.ts";

/** Beyond this many characters, some mail and chat programs cut a link: our own rule of thumb. */
const LONG_LINK = 8000;

export function share(flood: Flood): Promise<boolean> {
  return ask((done) => <Share flood={flood} done={done} />);
}

function Share({ flood, done }: { flood: Flood; done: Done }) {
  const [{ fragment, problem }, setMade] = useState<{ fragment?: string; problem?: string }>({});
  useEffect(() => {
    fragmentOf(flood).then(
      (fragment) => setMade({ fragment }),
      (error) => setMade({ problem: reasonOf(error) }),
    );
  }, [flood]);
  const { topic, subject } = choice.value;
  const look = new URLSearchParams({ view: topic, subject });
  const link = `${appAddress(`?${look}`)}#${fragment}`;
  const frame = Object.assign(document.createElement("iframe"), { title: flood.title, width: "800", height: "600" });
  // It is never put on the page, so it loads nothing.
  frame.src = `${appAddress(`?embed&${look}`)}#${fragment}`;
  return (
    <Dialog title={t`Share`} onClose={() => done(false)}>
      <div class="questions">
        {problem && (
          <p class="problem" role="alert">
            {problem}
          </p>
        )}
        {!fragment && !problem && <p role="status">{t`Making the link…`}</p>}
        {fragment && (
          <>
            <p>{t`The whole flood is in this link, with your changes and its files. Whoever opens it gets the same result, and no server sees it.`}</p>
            <Copyable label={t`Link`} text={link} action={t`Copy the link`} />
            {isStandalone && <p class="warning">{t`It opens only where this file is in the same place.`}</p>}
            {link.length > LONG_LINK && (
              <p class="warning">{t`It has ${figure(link.length)} characters, and some programs cut so long a link. A file always arrives whole.`}</p>
            )}
            <Folded title={t`Put it in a page of your own`}>
              <Copyable label="HTML" text={frame.outerHTML} action={t`Copy the HTML`} />
            </Folded>
          </>
        )}
        <Action label={t`Download it as a file`} run={() => saveScenario(flood.project)} />
      </div>
    </Dialog>
  );
}
