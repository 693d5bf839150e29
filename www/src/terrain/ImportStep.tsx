import type { ImportedTerrain, RasterInfo } from "floodstep";
import type { Done } from "../app/panels.ts";
import { comfortableCells } from "../flood/device.ts";
import { t } from "../language/t.ts";
import { Sentence } from "../messages/Messages.tsx";
import { BoxEditor } from "../ui/BoxEditor.tsx";
import { boxAt, sharesOf, sizeOf } from "../ui/box.ts";
import { Checkbox, NumberField } from "../ui/fields.tsx";
import { count, quantity, sides } from "../ui/format.ts";
import { Folded, Step } from "../ui/Step.tsx";
import type { Control } from "../ui/task.ts";
import { Corrections } from "./Corrections.tsx";
import { Crop, cropTo } from "./Crop.tsx";
import { gridOf } from "./cells.ts";
import { doubtsAbout } from "./doubts.ts";
import { cellsOf, heightsOf, missingOf, systemOf, unitsOf } from "./facts.ts";
import { MISSING_COLOUR, Relief } from "./Relief.tsx";
import { boxOf, isCoarsened, type TerrainImport } from "./terrain-import.ts";
import "./terrain.css";

/** The largest hole (cells) that is called small, until the user says otherwise. */
const SMALL_HOLE = 25;

interface Props {
  job: TerrainImport;
  outlines: File[];
  open(control: Control): Promise<void>;
  done: Done;
}

export function ImportStep({ job, outlines, open, done }: Props) {
  const { task } = job;
  const preview = job.preview.value;
  const info = preview?.info;
  const doubts = info ? doubtsAbout(info) : [];
  return (
    <Step
      title={t`Import ${job.name}`}
      task={task}
      picture={preview && <Picture job={job} terrain={preview} />}
      action={info ? t`Open this terrain` : t`Read it again`}
      onSubmit={async () => {
        if (!info) job.correct({});
        else if (await task.run(t`Opening ${job.name}`, open)) done(true);
      }}
      onCancel={job.cancel}
      onClose={() => done(false)}
    >
      {doubts.map((doubt) => (
        <p key={doubt} class="warning">
          {doubt}
        </p>
      ))}
      {info && <Facts info={info} />}
      {info && <CellSize job={job} info={info} />}
      {info && (info.missing > 0 || isCoarsened(info)) && <Holes job={job} />}
      {(info || job.reading.value.outline) && (
        <Folded title={t`Crop by numbers or an outline`} open={outlines.length > 0}>
          <Crop job={job} info={info} outlines={outlines} />
        </Folded>
      )}
      <Folded title={t`Correct the units or coordinates`} open={!info || doubts.length > 0}>
        <Corrections job={job} info={info} />
      </Folded>
    </Step>
  );
}

function Picture({ job, terrain }: { job: TerrainImport; terrain: ImportedTerrain }) {
  const { info } = terrain;
  const { crop } = job.shaping.value;
  const { outline } = job.reading.value;
  const whole = boxOf(info);
  return (
    <figure class="relief">
      <div style={{ "--aspect": info.width / info.height }}>
        <Relief terrain={terrain} />
        {!outline && (
          <BoxEditor
            box={sharesOf(crop ?? whole, whole)}
            drag="edit"
            onChange={(shares) => cropTo(job, info, boxAt(shares, whole))}
          />
        )}
      </div>
      <figcaption>
        <small>
          {crop || outline ? t`Keeping ${sides(...sizeOf(crop ?? whole))}. ` : t`Drag a box to keep only a part.`}
          {crop && (
            <button type="button" class="link" onClick={() => job.shape({ crop: undefined })}>{t`Keep it all`}</button>
          )}
        </small>
        {info.missing > 0 && (
          <small>
            <i style={{ background: MISSING_COLOUR }} /> {t`No data: a wall to water`}
          </small>
        )}
      </figcaption>
    </figure>
  );
}

function Facts({ info }: { info: RasterInfo }) {
  const { source, notes } = info;
  const [own, used] = [systemOf(source), systemOf(info)];
  const facts = [
    [t`Format`, source.files > 1 ? t`${info.format}, ${source.files} files` : info.format],
    [t`Size`, cellsOf(source)],
    [t`Area`, sides(...sizeOf(boxOf(info)))],
    [t`Units`, unitsOf(info)],
    [t`Coordinates`, own ?? t`none given`],
    ...(used && used !== own ? [[t`Projected to`, used]] : []),
    [t`Heights`, heightsOf(info)],
    [t`No data`, info.missing > 0 ? missingOf(info) : "none"],
  ];
  return (
    <>
      <dl class="facts">
        {facts.flatMap(([name, fact]) => [<dt key={name}>{name}</dt>, <dd key={`${name}:`}>{fact}</dd>])}
      </dl>
      {isCoarsened(info) && (
        <small>{t`Heights and gaps are those of the picture's ${quantity(info.cell_size, "m")} cells.`}</small>
      )}
      {notes.map((note) => (
        <small key={note}>
          <Sentence text={note} />
        </small>
      ))}
    </>
  );
}

function CellSize({ job, info }: { job: TerrainImport; info: RasterInfo }) {
  const suggested = job.suggestedCellSize.value ?? info.cell_size;
  const { crop = boxOf(info), cellSize = suggested } = job.shaping.value;
  const [columns, rows] = gridOf(crop, cellSize);
  const slow = columns * rows > 1.1 * comfortableCells();
  const coarse = cellSize > info.source.cell_size * 1.001;
  return (
    <div class="cell-size">
      <NumberField
        label={t`Cell size`}
        unit="m"
        min={0.001}
        required
        value={Number(cellSize.toPrecision(6))}
        onChange={(cellSize) => job.shape({ cellSize })}
      />
      <output>
        <strong>{count(columns * rows, t`cell`, t`cells`)}</strong>
        <small>{slow ? t`Slow on this device` : t`Suits this device`}</small>
      </output>
      {cellSize !== suggested ? (
        <button
          type="button"
          class="link"
          onClick={() => job.shape({ cellSize: undefined })}
        >{t`Use the suggested ${quantity(suggested, "m")}`}</button>
      ) : (
        coarse && (
          <small>{t`Coarser than the file, so narrow streets and walls blur. Crop it to keep more detail.`}</small>
        )
      )}
    </div>
  );
}

function Holes({ job }: { job: TerrainImport }) {
  const { holes } = job.shaping.value;
  return (
    <>
      <Checkbox
        label={t`Fill small holes`}
        value={holes !== undefined}
        onChange={(fill) => job.shape({ holes: fill ? SMALL_HOLE : undefined })}
      />
      {holes !== undefined && (
        <NumberField
          label={t`Largest hole to fill (cells)`}
          min={1}
          step={1}
          required
          value={holes}
          onChange={(holes) => job.shape({ holes })}
        />
      )}
    </>
  );
}
