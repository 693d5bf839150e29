// What is on the map when the app opens: what the address asks for, or the user's last flood, or an example.

import * as engine from "floodstep";
import { awaitHost } from "../embed/guest.ts";
import { t } from "../language/t.ts";
import { openLesson, openTeacher } from "../lessons/open.tsx";
import { messages, tell, tellProblem } from "../messages/messages.ts";
import { prepareOffline } from "../offline/prepare.ts";
import { reopenLast, startAutosave } from "../persistence/autosave.ts";
import { openLink } from "../persistence/links.ts";
import { prefersStillness } from "../persistence/preferences.ts";
import { runKiosk } from "../stories/kiosk.ts";
import { tellStory } from "../stories/story.ts";
import { choose, MAIN_TOPICS } from "../views/views.ts";
import { address, isShowcase, isStandalone, kioskSeconds } from "./mode.ts";
import { current, examples, openExample, opening } from "./session.ts";
import { watchFloods } from "./watch.ts";

/** Where nothing may move unasked, an example opens this far into its run, and waits. */
const STILL_SHARE = 0.1;

export async function arrive(): Promise<void> {
  if (!isStandalone) engine.startSmall();
  watchFloods();
  const started = await opening.run(t`Opening Floodstep`, async () => {
    examples.value = await engine.examples();
  });
  if (!started) {
    const action = { label: t`Try again`, run: () => location.reload() };
    if (opening.problem.value && examples.value.length === 0)
      tellProblem(t`Floodstep could not start`, opening.problem.value, action);
    return;
  }
  const topic = MAIN_TOPICS.find(({ value }) => value === address.view)?.value;
  choose({ ...(topic && { topic }), ...(address.subject && { subject: address.subject }) });
  addEventListener("hashchange", () => openFragment());
  if (kioskSeconds) await runKiosk(kioskSeconds);
  else if (address.waitsForHost) awaitHost();
  else if (!(await openAsked())) await openFirstExample();
  if (address.isForTeacher || location.hash.startsWith("#results=")) void openTeacher(location.hash);
  if (!isShowcase) startAutosave();
  prepareOffline();
}

async function openFragment(): Promise<boolean> {
  if (location.hash.startsWith("#results=") && current.peek()) return openTeacher(location.hash);
  return location.hash.startsWith("#flood") && openLink(location.hash);
}

async function openAsked(): Promise<boolean> {
  if (location.hash.startsWith("#flood")) return (await openFragment()) || (!isShowcase && keepingMessages(reopenLast));
  if (address.lesson) return openLesson(address.lesson);
  return !address.example && !isShowcase && reopenLast();
}

/** A flood that opens clears the messages, but these say why it is not the one that was asked for. */
async function keepingMessages(open: () => Promise<boolean>): Promise<boolean> {
  const told = messages.peek();
  const isOpen = await open();
  for (const message of told) tell(message);
  return isOpen;
}

async function openFirstExample(): Promise<void> {
  // The user may have opened a file meanwhile.
  if (current.peek() || opening.doing.peek()) return;
  const asked = examples.value.find(({ name }) => name === address.example);
  if (address.example && !asked) {
    const names = examples.value.map(({ name }) => name).join(", ");
    tellProblem(t`Could not open ${address.example}`, t`There is no such example. Choose one of: ${names}.`);
  }
  const isStill = prefersStillness();
  if (!(await keepingMessages(() => openExample(asked ?? examples.value[0], isStill)))) return;
  const flood = current.peek();
  if (flood && address.hasStory) void tellStory(flood);
  else if (isStill) flood?.goTo(STILL_SHARE * flood.duration.peek());
}
