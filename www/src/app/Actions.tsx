import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { tellProblem } from "../messages/messages.ts";
import { chooseFiles } from "../open/FileInput.tsx";
import { fragmentOf } from "../persistence/links.ts";
import { IconButton, type IconName } from "../ui/Icon.tsx";
import { fetchPart } from "../ui/lazily.tsx";
import { appAddress, isEmbedded, isShowcase } from "./mode.ts";
import { dialog, type PanelName, panel } from "./panels.ts";

function openWhole(flood: Flood): void {
  fragmentOf(flood).then(
    (fragment) => open(`${appAddress()}#${fragment}`, "_blank", "noopener"),
    (error) => tellProblem(t`Could not open ${flood.title}`, error),
  );
}

/** The few things that most users want. The menu has these too, for a phone. */
export function Actions({ flood }: { flood?: Flood }) {
  const isFree = flood && !flood.project.lesson;
  const toggle = (name: PanelName, icon: IconName, label: string) => (
    <IconButton
      icon={icon}
      label={label}
      worded
      disabled={!isFree}
      pressed={panel.shown.value === name}
      onClick={() => panel.toggle(name)}
    />
  );
  return (
    <nav class="actions card" aria-label={t`Tools`}>
      {isEmbedded && (
        <IconButton
          icon="away"
          label={t`Open in Floodstep`}
          worded
          disabled={!flood}
          onClick={() => flood && openWhole(flood)}
        />
      )}
      {!isShowcase && (
        <>
          <div class="roomy">
            <IconButton icon="open" label={t`Open`} worded onClick={chooseFiles} />
          </div>
          {toggle("edit", "edit", t`Edit`)}
          <div class="roomy">
            {toggle("impact", "adult", t`Impact`)}
            {toggle("details", "chart", t`Details`)}
          </div>
          <IconButton
            icon="share"
            label={t`Share`}
            worded
            disabled={!flood}
            onClick={async () => flood && (await fetchPart(import("../persistence/Share.tsx")))?.share(flood)}
          />
        </>
      )}
      <IconButton icon="menu" label={t`Menu`} worded onClick={() => dialog.show("menu")} />
    </nav>
  );
}
