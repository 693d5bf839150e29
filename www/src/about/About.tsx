import { dialog } from "../app/panels.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { quantity } from "../ui/format.ts";
import { choice, filmDepth, USUAL } from "../views/views.ts";

export function About({ flood }: { flood: Flood }) {
  return (
    <Dialog title={t`Limits and sources`} onClose={dialog.close}>
      <Limits flood={flood} />
    </Dialog>
  );
}

export function Limits({ flood }: { flood: Flood }) {
  const { grid } = flood.sim;
  const { credits = [], description } = flood.scenario.value;
  const { exposure = [], object = [], output, evacuation } = flood.scenario.value;
  const inUse = new Set([
    choice.value.subject,
    ...USUAL,
    ...(output?.hazards ?? []),
    ...[...exposure, ...object, evacuation ?? {}].map(({ subject }) => subject),
    ...(exposure.some(({ population }) => population !== undefined) ? ["mortality"] : []),
    ...(flood.buildings.value.length > 0 ? ["building", "collapse"] : []),
  ]);
  const criteria = [...inUse].flatMap((name) => flood.sim.criteria.filter((known) => known.name === name));
  return (
    <div class="prose">
      <p>
        <strong>{t`This is a model, not a forecast or a warning.`}</strong>{" "}
        {t`In a real flood, follow your local emergency services. Stay out of all floodwater, on foot or in a vehicle, whatever colour it has here.`}
      </p>
      <h3>{t`The water`}</h3>
      <ul>
        {flood.sim.solver === "cells" ? (
          <li>{t`Each storage cell has one level and no momentum. That suits slow floods on plains, and not dam breaks, steep ground or single streets. Speeds are estimates.`}</li>
        ) : (
          <li>{t`Floodstep solves the shallow-water equations on your device. They give one depth and one speed at each place.`}</li>
        )}
        <li>{t`The ground is made of cells ${quantity(grid.cellSize, "m")} wide. Anything narrower, such as a kerb, a fence or an alley, is blurred or lost.`}</li>
        <li>{t`Drains, soaking into the ground and openings under bridges count only where the scenario holds them.`}</li>
        <li>{t`The danger that is shown leaves out debris, mud, cold, pollution and open manholes. All of them add to it.`}</li>
        <li>{t`Water under ${quantity(filmDepth(grid) * 100, "cm")} is computed but not drawn. The ripples are ornament.`}</li>
        {flood.movesGround && (
          <li>{t`Erosion follows formulae for loose sand and gravel, which can be wrong by several times. Clay, grass and roots hold far longer, and seepage through a dam is left out.`}</li>
        )}
        {flood.scenario.value.pollutant && (
          <li>{t`A pollutant is taken as mixed through the depth. Oil that floats, fumes and reactions are left out. Any floodwater may be polluted, whatever colour it has here.`}</li>
        )}
        {flood.project.example && !flood.scenario.value.dike && <li>{t`This example is an invented place.`}</li>}
      </ul>
      {credits.length > 0 && (
        <section>
          <h3>{t`The ground`}</h3>
          <p>{description}</p>
          <p>
            <small>{t`Data: ${credits.join(" · ")}`}</small>
          </p>
        </section>
      )}
      {criteria.map((criterion) => (
        <section key={criterion.name}>
          <h3>{t(criterion.title)}</h3>
          <p lang="en">
            {criterion.subject}. {criterion.limits} {criterion.range} {criterion.caveat}
          </p>
          <p>
            <small>{t`Source: ${criterion.source}`}</small>
          </p>
        </section>
      ))}
    </div>
  );
}
