// The app's side of `<flood-step>`: the page around it hands it a flood.

import * as engine from "floodstep";
import { open } from "../app/session.ts";
import { t } from "../language/t.ts";
import { tellProblem } from "../messages/messages.ts";
import { type Handed, READY } from "./protocol.ts";

export function awaitHost(): void {
  addEventListener("message", ({ source, data }: MessageEvent<Handed>) => {
    if (source !== parent || data?.floodstep !== "open") return;
    const { project, scenario = "", files = {}, problem } = data;
    const name = t`A shared flood`;
    if (problem) return tellProblem(t`Could not open ${name}`, problem);
    void open(name, async () => ({
      name,
      ...(project ? await engine.openProject(name, project) : { scenario, files }),
    }));
  });
  // It says nothing but that it is ready, so any page may hear it.
  parent.postMessage(READY, "*");
}
