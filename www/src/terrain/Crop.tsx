import type { RasterInfo } from "floodstep";
import { useRef } from "preact/hooks";
import { t } from "../language/t.ts";
import { BoxFields } from "../ui/BoxEditor.tsx";
import { type Box, clamp, sizeOf } from "../ui/box.ts";
import { shapeFiles } from "../vectors/shape-files.ts";
import { unitName } from "./facts.ts";
import { boxOf, type TerrainImport } from "./terrain-import.ts";

const METRES_IN: Record<string, number> = { ft: 0.3048, "us-ft": 1200 / 3937 };

/** Keeps `box`, cut to the terrain and moved to the edges of the file's own cells. A box with nothing in it is ignored. */
export function cropTo(job: TerrainImport, info: RasterInfo, box: Box): void {
  const [whole, cell] = [boxOf(info), info.source.cell_size];
  const crop = box.map((side, i) => {
    const origin = i % 2 ? info.north : info.west;
    return origin + Math.round((clamp(side, whole[i % 2], whole[(i % 2) + 2]) - origin) / cell) * cell;
  }) as Box;
  if (sizeOf(crop).every((side) => side > cell / 2)) job.shape({ crop });
}

export function Crop({ job, info, outlines }: { job: TerrainImport; info?: RasterInfo; outlines: File[] }) {
  const input = useRef<HTMLInputElement>(null);
  const { outline } = job.reading.value;
  if (outline || !info) {
    return (
      <p>
        {t`Cropped to ${outline?.name}.`}{" "}
        <button type="button" class="link" onClick={() => job.correct({ outline: undefined })}>{t`Keep it all`}</button>
      </p>
    );
  }
  const unit = info.source.horizontal_unit in METRES_IN ? info.source.horizontal_unit : "m";
  const metres = METRES_IN[unit] ?? 1;
  const crop = job.shaping.value.crop ?? boxOf(info);
  const cropToFile = (outline: File) => {
    job.shape({ crop: undefined });
    job.correct({ outline });
  };
  return (
    <>
      {outlines.map((file) => (
        <button
          key={file.name}
          type="button"
          class="outlined"
          onClick={() => cropToFile(file)}
        >{t`Crop to ${file.name}`}</button>
      ))}
      <small>{t`The box's sides, in ${unitName(unit)}:`}</small>
      <BoxFields
        box={crop.map((side) => side / metres) as Box}
        decimals={2}
        onChange={(box) => cropTo(job, info, box.map((side) => side * metres) as Box)}
      />
      <button
        type="button"
        class="outlined"
        onClick={() => input.current?.click()}
      >{t`Crop to a GeoJSON or shapefile…`}</button>
      <input
        ref={input}
        type="file"
        aria-label={t`Outline`}
        multiple
        hidden
        onChange={({ currentTarget }) => {
          const chosen = [...(currentTarget.files ?? [])];
          currentTarget.value = "";
          let file: File | undefined;
          const gather = async () => {
            [file] = await shapeFiles(chosen);
            if (!file) throw new Error(t`Choose a GeoJSON file, a zipped shapefile, or a .shp with its other parts.`);
          };
          void job.task.run(t`Reading the outline`, gather).then((read) => read && file && cropToFile(file));
        }}
      />
    </>
  );
}
