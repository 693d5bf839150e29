import { type FoundPlace, fetchPlace, findPlace, type Services } from "floodstep";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Done } from "../app/panels.ts";
import { start } from "../app/session.ts";
import { t } from "../language/t.ts";
import { comfortableCellSize } from "../terrain/cells.ts";
import { BoxFields } from "../ui/BoxEditor.tsx";
import type { Box } from "../ui/box.ts";
import { Checkbox, SelectField, TextField } from "../ui/fields.tsx";
import { quantity, sides } from "../ui/format.ts";
import { Folded, Step } from "../ui/Step.tsx";
import { type Control, Task } from "../ui/task.ts";
import { boxAround, sidesOf } from "./area.ts";
import { BaseMap } from "./base-map.ts";
import { hostOf, SERVICES, storedServices, storeServices } from "./services.ts";
import { WorldMap } from "./WorldMap.tsx";
import "./anywhere.css";

/** The engine's limits (m): the longest side of a box, and the coarsest cells that can hold buildings. */
const LARGEST = 500_000;
const COARSEST_FOR_BUILDINGS = 10;
/** The outlines of mapped buildings are no truer than this (m): our assumption. */
const FINEST_CELL = 2;
const REMINDER = t`This flood is only an illustration. Do not use it to judge whether a home or a road will flood.`;

export function Anywhere({ defaults, done }: { defaults: Services; done: Done }) {
  const task = useMemo(() => new Task(), []);
  const map = useMemo(() => new BaseMap(), []);
  const [own, setOwn] = useState(storedServices);
  const [mapAsked, setMapAsked] = useState(false);
  const [place, setPlace] = useState<FoundPlace>();
  const [wantsBuildings, setWantsBuildings] = useState(true);
  const services = { ...defaults, ...own };
  useLayoutEffect(() => place && map.goTo(boxAround(place)), [map, place]);

  const box = mapAsked ? map.box.value : undefined;
  const [width, height] = box ? sidesOf(box) : [Infinity, Infinity];
  const fits = Math.max(width, height) <= LARGEST;
  const finest = fits ? comfortableCellSize([0, 0, width, height], FINEST_CELL) : Infinity;
  const showsBuildings = finest <= COARSEST_FOR_BUILDINGS;
  const buildings = wantsBuildings && showsBuildings;
  // Cells finer than the terrain's own are of use only between buildings.
  const cellSize = buildings ? finest : undefined;

  async function get(box: Box, control: Control) {
    const [x, y] = place?.at ?? [Number.NaN, Number.NaN];
    const title = x > box[0] && x < box[2] && y > box[1] && y < box[3] ? place?.name : undefined;
    const fetched = await fetchPlace({ box, title, cellSize, buildings, services, ...control });
    const { scenario, files } = fetched;
    // The user has just read the long warning, and it stays as the flood's description.
    const warnings = fetched.warnings.map((warning) => (warning === scenario.description ? REMINDER : warning));
    await start({ name: title ?? t`Your place`, bare: true, scenario, files, warnings }, control.signal);
  }

  return (
    <Step
      title={t`Any place on Earth`}
      task={task}
      picture={
        mapAsked ? (
          <WorldMap map={map} address={services.vectorTiles} />
        ) : (
          <Consent services={services} onAsk={() => setMapAsked(true)} />
        )
      }
      action={t`Get this place`}
      disabled={!fits}
      onSubmit={async () => box && (await task.run(t`Getting the place`, (control) => get(box, control))) && done(true)}
      onClose={() => done(false)}
    >
      <Search
        task={task}
        services={services}
        chosen={place}
        onChoose={(place) => {
          setMapAsked(true);
          setPlace({ ...place });
        }}
      />
      {box && (
        <output>
          {fits ? (
            <>
              <strong>{sides(width, height)}</strong>
              {cellSize && t`, on cells of ${quantity(cellSize, "m")}`}
            </>
          ) : (
            t`Search, or zoom in until the box is under ${LARGEST / 1000} km across.`
          )}
        </output>
      )}
      {showsBuildings && <Checkbox label={t`With buildings`} value={wantsBuildings} onChange={setWantsBuildings} />}
      {fits && !showsBuildings && <small>{t`Too large to show buildings. Zoom in to get them.`}</small>}
      <p class="warning">
        <strong>{t`An illustration, not a flood map.`}</strong>{" "}
        {t`In most places this terrain has one height every 30 m. It takes trees for ground, and misses river beds, walls, ditches and drains. It cannot tell whether a house will flood.`}
      </p>
      {box && (
        <Folded title={t`The box in degrees`}>
          <BoxFields box={box} decimals={5} onChange={(box) => map.goTo(box)} />
        </Folded>
      )}
      <Folded title={t`Services`}>
        {mapAsked && <WhoIsAsked services={services} />}
        {SERVICES.map(({ key, label }) => (
          <TextField
            key={key}
            label={label}
            placeholder={defaults[key]}
            lazy
            value={own[key] ?? ""}
            onChange={(address) => {
              const { [key]: _, ...others } = own;
              const changed = address ? { ...others, [key]: address } : others;
              setOwn(changed);
              storeServices(changed);
            }}
          />
        ))}
      </Folded>
    </Step>
  );
}

function WhoIsAsked({ services }: { services: Services }) {
  return (
    <ul class="asked">
      <li>
        <strong>{hostOf(services.search)}</strong> {t`gets the name that you search for.`}
      </li>
      <li>
        <strong>{hostOf(services.vectorTiles)}</strong> {t`is asked for the map that you look at, and for buildings.`}
      </li>
      <li>
        <strong>{hostOf(services.terrain)}</strong> {t`is asked for the terrain in your box, and`}{" "}
        <strong>{hostOf(services.fallbackTerrain)}</strong> {t`where that has none.`}
      </li>
    </ul>
  );
}

function Consent({ services, onAsk }: { services: Services; onAsk(): void }) {
  return (
    <div class="consent">
      <p>{t`This uses open services on the internet. Nothing is asked of them until you search or show the map.`}</p>
      <WhoIsAsked services={services} />
      <small>{t`They see your internet address, as any website does. Your files and your flood stay on this device.`}</small>
      <button type="button" class="outlined" onClick={onAsk}>{t`Show the map`}</button>
    </div>
  );
}

interface SearchProps {
  task: Task;
  services: Services;
  chosen?: FoundPlace;
  onChoose(place: FoundPlace): void;
}

/** It asks only when told to, never as the user types. */
function Search({ task, services, chosen, onChoose }: SearchProps) {
  const [name, setName] = useState("");
  const [found, setFound] = useState<FoundPlace[]>([]);
  async function find({ signal }: Control) {
    const places = await findPlace({ name, services, signal });
    setFound(places);
    if (places.length === 0)
      throw new Error(t`No place called “${name}” was found. Check the spelling, or try a town nearby.`);
    onChoose(places[0]);
  }
  const search = () => name && task.run(t`Searching`, find);
  return (
    <>
      <search
        onKeyDown={(event) => {
          if (event.key !== "Enter") return;
          event.preventDefault();
          void search();
        }}
      >
        <TextField
          label={t`Town or place`}
          autofocus={matchMedia("(pointer: fine)").matches}
          value={name}
          onChange={setName}
        />
        <button type="button" class={chosen ? "outlined" : "primary"} onClick={search}>{t`Search`}</button>
      </search>
      {found.length > 1 && (
        <SelectField
          label={t`${found.length} places were found`}
          options={found.map((place) => [place.at, place.name])}
          value={chosen?.at}
          onChange={(at) => onChoose(found.find((place) => place.at === at) ?? found[0])}
        />
      )}
    </>
  );
}
