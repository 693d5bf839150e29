import type { Summary } from "floodstep";
import { useEffect, useState } from "preact/hooks";
import { reviseNow } from "../app/revise.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { prefer, preferences } from "../persistence/preferences.ts";
import { showSettings } from "../settings/Settings.tsx";
import { Action } from "../ui/Action.tsx";
import { Choices } from "../ui/Choices.tsx";
import { Checkbox } from "../ui/fields.tsx";
import { quantity } from "../ui/format.ts";

/** Which cells the water is worked out on. */
export function CellChoice({ flood }: { flood: Flood }) {
  const { solver, dike } = flood.scenario.value;
  const [{ mesh, network }, setSummary] = useState<Partial<Summary>>({});
  useEffect(() => void flood.sim.summary().then(setSummary, () => {}), [flood]);
  if (dike) return null;
  const title = t`The cells`;
  return (
    <>
      <h3>{title}</h3>
      <Choices
        label={title}
        look="tabs"
        options={[
          { value: "raster", label: t`Squares` },
          { value: "triangles", label: t`Triangles` },
          { value: "cells", label: t`Storage cells` },
        ]}
        value={flood.sim.solver}
        onChange={(mesh) => reviseNow(flood, title, { solver: { ...solver, mesh } })}
      />
      {network && flood.sim.solver === "cells" && (
        <>
          <small>{t`${network.cells} cells and ${network.links} links. Each cell has one level and no momentum.`}</small>
          <Checkbox label={t`Show the cells`} value={preferences.value.mesh} onChange={(mesh) => prefer({ mesh })} />
          <Action
            label={t`Settings of the cells`}
            run={() => showSettings(flood, t`Settings of the cells`, ["network"])}
          />
        </>
      )}
      {mesh && (
        <>
          <small>
            {t`${mesh.triangles.toLocaleString()} triangles, from ${quantity(mesh.least_size_m, "m")} to ${quantity(mesh.greatest_size_m, "m")} a side. Nothing smaller than a triangle is seen.`}
          </small>
          <Checkbox
            label={t`Show the triangles`}
            value={preferences.value.mesh}
            onChange={(mesh) => prefer({ mesh })}
          />
          <Action label={t`Settings of the mesh`} run={() => showSettings(flood, t`Settings of the mesh`, ["mesh"])} />
        </>
      )}
    </>
  );
}
