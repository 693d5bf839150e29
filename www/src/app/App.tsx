import { useEffect } from "preact/hooks";
import { Dock } from "../controls/Dock.tsx";
import { Prompts } from "../controls/Prompts.tsx";
import { Narrator } from "../details/InWords.tsx";
import { closeExplorer, explored } from "../explorer/spot.ts";
import { t } from "../language/t.ts";
import { MapView } from "../map/MapView.tsx";
import { stopPicking } from "../map/picking.ts";
import { Messages } from "../messages/Messages.tsx";
import { FileInput } from "../open/FileInput.tsx";
import { StoryCard } from "../stories/StoryCard.tsx";
import { Understood } from "../terrain/Understood.tsx";
import { Icon } from "../ui/Icon.tsx";
import { lazily } from "../ui/lazily.tsx";
import { Progress } from "../ui/Progress.tsx";
import { ViewPanel } from "../views/ViewPanel.tsx";
import { Actions } from "./Actions.tsx";
import { isEmbedded, isShowcase } from "./mode.ts";
import { dialog, panel, step } from "./panels.ts";
import { redo, undo } from "./revise.ts";
import { current, opening } from "./session.ts";
import "./layout.css";

const About = lazily(async () => (await import("../about/About.tsx")).About);
const Details = lazily(async () => (await import("../details/Details.tsx")).Details);
const Gallery = lazily(async () => (await import("../open/Gallery.tsx")).Gallery);
const Menu = lazily(async () => (await import("./Menu.tsx")).Menu);
const Explorer = lazily(async () => (await import("../explorer/Explorer.tsx")).Explorer);
const Impact = lazily(async () => (await import("../impact/Impact.tsx")).Impact);
const EditPanel = lazily(async () => (await import("../editing/EditPanel.tsx")).EditPanel);
const LessonPanel = lazily(async () => (await import("../lessons/LessonPanel.tsx")).LessonPanel);

function handleKey(event: KeyboardEvent): void {
  const [flood, target] = [current.value, event.target as Element];
  if (event.key === "Escape") {
    stopPicking();
    closeExplorer();
  }
  const isTyping = target.matches("input:not([type=range], [type=radio]), textarea, dialog *");
  if ((event.ctrlKey || event.metaKey) && /^[zy]$/i.test(event.key) && !isTyping) {
    event.preventDefault();
    void (event.shiftKey || event.key === "y" ? redo() : undo());
  }
  if (event.key !== " " || !target.matches("body, .map")) return;
  if (flood?.state.value === "playing") flood.pause();
  else flood?.play();
}

export function App() {
  const flood = current.value;
  const { lesson, imported } = flood?.project ?? {};
  const description = flood?.scenario.value.description;
  const side = lesson ? "lesson" : panel.shown.value;
  const isWorking = side === "edit" || side === "lesson";
  useEffect(() => {
    addEventListener("keydown", handleKey);
    return () => removeEventListener("keydown", handleKey);
  }, []);
  return (
    <main class={isWorking ? "working" : undefined}>
      <header class="place card">
        <h1>Floodstep</h1>
        <button
          type="button"
          aria-haspopup="dialog"
          title={t`Choose a flood`}
          disabled={isEmbedded}
          onClick={() => dialog.show("places")}
        >
          <span>{flood?.title ?? t`Choose a flood`}</span>
          {!isEmbedded && <Icon name="down" />}
        </button>
        {description && <p class="roomy">{t(description)}</p>}
        {flood && imported && (
          <div class="roomy">
            <Understood flood={flood} />
          </div>
        )}
      </header>
      <Actions flood={flood} />
      {flood && side === "details" && <Details flood={flood} />}
      {flood && side === "impact" && <Impact flood={flood} />}
      {flood && side === "edit" && <EditPanel flood={flood} />}
      {flood && side === "lesson" && <LessonPanel flood={flood} />}
      {flood && !side && <StoryCard flood={flood} />}
      {flood && <ViewPanel flood={flood} />}
      {flood && explored.value && <Explorer flood={flood} {...explored.value} />}
      {flood && <Dock flood={flood} />}
      <MapView flood={flood} isBesideTools={isWorking}>
        {opening.doing.value && (
          <div class="busy opening card">
            <Progress task={opening} />
          </div>
        )}
        <Messages />
        {flood && <Prompts flood={flood} />}
        {flood && imported && !flood.isChanged.value && (
          <div class="cramped card">
            <Understood flood={flood} />
          </div>
        )}
      </MapView>
      {flood && <Narrator flood={flood} />}
      {!isShowcase && <FileInput />}
      {dialog.shown.value === "places" && <Gallery />}
      {dialog.shown.value === "menu" && <Menu flood={flood} />}
      {dialog.shown.value === "about" && flood && <About flood={flood} />}
      {step.value?.content}
    </main>
  );
}
