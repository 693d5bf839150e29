import { stormProfiles } from "floodstep";
import { ask } from "../app/panels.ts";
import { current } from "../app/session.ts";
import { t } from "../language/t.ts";
import { tellProblem } from "../messages/messages.ts";
import type { NamedBytes } from "./draft.ts";
import { SeriesStep } from "./SeriesStep.tsx";

/** Shows the dialog that plots a series before use: this `file`, or else a design storm. Resolves to whether it was used. */
export async function openSeries(file?: NamedBytes): Promise<boolean> {
  try {
    const [profiles, flood] = [await stormProfiles(), current.peek()];
    if (!flood) throw new Error(t`Open a terrain first.`);
    return await ask((done) => <SeriesStep flood={flood} profiles={profiles} file={file} done={done} />);
  } catch (error) {
    tellProblem(t`Could not open ${file?.name ?? t`the storms`}`, error);
    return false;
  }
}
