import { chooseAnywhere } from "../anywhere/choose.tsx";
import { checkCells, compareChanges } from "../compare/open.tsx";
import { chooseDownload } from "../download/DownloadStep.tsx";
import type { Flood } from "../flood/flood.ts";
import { LANGUAGES, type Language, language, t } from "../language/t.ts";
import { install, installable, isOfflineReady } from "../offline/prepare.ts";
import { chooseFiles } from "../open/FileInput.tsx";
import { whenSaved } from "../persistence/autosave.ts";
import { prefer, preferences } from "../persistence/preferences.ts";
import { openStudy } from "../study/open.ts";
import { Choices } from "../ui/Choices.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { Checkbox } from "../ui/fields.tsx";
import { Icon, type IconName } from "../ui/Icon.tsx";
import { fetchPart } from "../ui/lazily.tsx";
import { isShowcase, isStandalone } from "./mode.ts";
import { dialog, panel } from "./panels.ts";
import "./menu.css";

type Item = [icon: IconName, label: string, run: () => unknown];

function groupsFor(flood: Flood): [string, Item[]][] {
  const view3d: Item = [
    "cube",
    t`3D view`,
    async () => (await fetchPart(import("../view3d/View3D.tsx")))?.showView3D(flood),
  ];
  if (isShowcase) return [[t`Look`, [view3d]]];
  const pictures = () => fetchPart(import("../picture/save.tsx"));
  const groups: [string, Item[]][] = [
    [
      t`Look`,
      [
        ["adult", t`Impact`, () => panel.toggle("impact")],
        ["chart", t`Details`, () => panel.toggle("details")],
        ["compare", t`Before and after`, () => compareChanges(flood)],
        ["zones", t`Risk study`, () => openStudy(flood)],
        view3d,
      ],
    ],
    [
      t`Take away`,
      [
        ["download", t`Download`, () => chooseDownload(flood)],
        ["report", t`Report`, async () => (await fetchPart(import("../report/Report.tsx")))?.showReport(flood)],
        ["picture", t`Picture`, async () => (await pictures())?.savePicture(flood)],
        ["video", t`Video`, async () => (await pictures())?.saveVideo(flood)],
      ],
    ],
    [
      t`Set up`,
      [
        ["open", t`Open files`, chooseFiles],
        ["globe", t`Any place`, chooseAnywhere],
        [
          "settings",
          t`All settings`,
          async () => (await fetchPart(import("../settings/Settings.tsx")))?.showSettings(flood),
        ],
        ["grid", t`Check at half the cell size`, () => checkCells(flood)],
      ],
    ],
  ];
  // A lesson's flood changes only by its own controls.
  return flood.project.lesson ? [[t`Look`, [view3d]], groups[1]] : groups;
}

/** The words are chosen as the app loads, so it loads again. The address carries the choice where storage cannot. */
async function speak(wanted: Language): Promise<void> {
  prefer({ language: wanted });
  await whenSaved();
  const url = new URL(location.href);
  url.searchParams.set("lang", wanted);
  history.replaceState(history.state, "", url);
  location.reload();
}

export function Menu({ flood }: { flood?: Flood }) {
  const { units, streaks } = preferences.value;
  return (
    <Dialog title={t`Menu`} onClose={dialog.close}>
      <div class="menu">
        {flood &&
          groupsFor(flood).map(([heading, items]) => (
            <section key={heading}>
              <h3>{heading}</h3>
              {items.map(([icon, label, run]) => (
                <button
                  key={label}
                  type="button"
                  onClick={() => {
                    dialog.close();
                    run();
                  }}
                >
                  <Icon name={icon} /> {label}
                </button>
              ))}
            </section>
          ))}
        <div class="pairs">
          <Choices
            label={t`Units`}
            look="tabs"
            options={[
              { value: "metric" as const, label: t`Metric` },
              { value: "us" as const, label: t`US units` },
            ]}
            value={units}
            onChange={(units) => prefer({ units })}
          />
          <select
            aria-label="Language · Idioma · 语言"
            value={language}
            onChange={({ currentTarget }) => speak(currentTarget.value as Language)}
          >
            {Object.entries(LANGUAGES).map(([code, name]) => (
              <option key={code} value={code} lang={code}>
                {name}
              </option>
            ))}
          </select>
        </div>
        <small>{t`The Spanish and Chinese translations were made by a language model, and no person has checked them. The engine's messages and sources stay in English.`}</small>
        <Checkbox label={t`Show the current as streaks`} value={streaks} onChange={(streaks) => prefer({ streaks })} />
        {!isShowcase && !isStandalone && (
          <small class="row">
            {isOfflineReady.value && t`Ready to work offline.`}
            {installable.value && (
              <button type="button" class="link" onClick={install}>
                {t`Install the app`}
              </button>
            )}
            <a href="floodstep.html" download>
              {t`Floodstep as one file`}
            </a>
            <a href="reference/" target="_blank" rel="noopener">
              {t`API reference`}
            </a>
          </small>
        )}
      </div>
    </Dialog>
  );
}
