import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { count } from "../ui/format.ts";
import { fetchPart } from "../ui/lazily.tsx";
import { cellsOf, heightsOf, missingOf, systemOf, unitsOf } from "./facts.ts";

/** How the open flood's terrain was read, in brief, with the way back to the import step. */
export function Understood({ flood }: { flood: Flood }) {
  const { imported } = flood.project;
  if (!imported) return null;
  const { info } = imported;
  const facts = [
    cellsOf(info),
    t`Heights ${heightsOf(info)}`,
    unitsOf(info) !== t`metres` && t`Read in ${unitsOf(info)}`,
    systemOf(info) ?? t`No coordinate system`,
    info.missing > 0 && t`No data in ${missingOf(info)}`,
    info.notes.length > 0 && t`${count(info.notes.length, t`note`, t`notes`)} under Adjust`,
  ];
  return (
    <div class="understood">
      <small>{facts.filter(Boolean).join("\n")}</small>
      <button
        type="button"
        class="outlined"
        onClick={async () => (await fetchPart(import("./open-terrain.tsx")))?.adjustTerrain(flood, imported)}
      >{t`Adjust`}</button>
    </div>
  );
}
