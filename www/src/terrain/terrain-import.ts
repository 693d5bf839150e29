// The user's choices about some terrain files, and the fewest readings of them that will serve.

import { batch, computed, signal } from "@preact/signals";
import { type ImportedTerrain, importTerrain, type RasterInfo, type Terrain, type TerrainSettings } from "floodstep";
import { comfortableCells } from "../flood/device.ts";
import { t } from "../language/t.ts";
import type { Box } from "../ui/box.ts";
import { type Control, Task } from "../ui/task.ts";
import { comfortableCellSize } from "./cells.ts";

/** What decides the picture. A change needs the files read again. */
export interface Reading extends Pick<TerrainSettings, "crs" | "horizontal_unit" | "vertical_unit" | "nodata"> {
  /** Polygons around the area to model. */
  outline?: File;
}

/** What is made of the picture. */
export interface Shaping {
  /** In the picture's metres. */
  crop?: Box;
  /** m */
  cellSize?: number;
  /** The largest hole to fill, in cells. */
  holes?: number;
}

/** All of the terrain, on cells that suit the device. */
interface Preview extends ImportedTerrain {
  reading: Reading;
}

/** Enough to come back to the import step. The files stay on the disk. */
export interface Imported {
  name: string;
  files: File[];
  shaping: Shaping;
  preview: Preview;
  /** Of the result. */
  info: RasterInfo;
}

/** A scenario's `terrain`, and the files that it names. */
export interface Chosen {
  terrain: Terrain;
  files: Record<string, Uint8Array>;
  imported: Imported;
}

const TERRAIN_FILE = "terrain.tif";

export function boxOf({ west, north, width, height, cell_size }: RasterInfo): Box {
  return [west, north - height * cell_size, west + width * cell_size, north];
}

export function isCoarsened({ cell_size, source }: RasterInfo): boolean {
  return cell_size > source.cell_size * 1.001;
}

export class TerrainImport {
  readonly task = new Task();
  readonly reading = signal<Reading>({});
  readonly shaping = signal<Shaping>({});
  readonly preview = signal<Preview | undefined>(undefined);
  readonly suggestedCellSize = computed(() => {
    const [info, { crop }] = [this.preview.value?.info, this.shaping.value];
    return info && (crop ? comfortableCellSize(crop, info.source.cell_size) : info.cell_size);
  });

  constructor(
    readonly name: string,
    readonly files: File[],
  ) {}

  static resume({ name, files, shaping, preview }: Imported): TerrainImport {
    const resumed = new TerrainImport(name, files);
    resumed.reading.value = preview.reading;
    resumed.shaping.value = shaping;
    resumed.preview.value = preview;
    return resumed;
  }

  shape(change: Shaping): void {
    this.shaping.value = { ...this.shaping.value, ...change };
  }

  correct(change: Reading): void {
    this.reading.value = { ...this.reading.value, ...change };
    void this.task.run(t`Reading ${this.name}`, (control) => this.look(control));
  }

  /** Stops reading, and goes back to the choices that the picture shows. */
  cancel = (): void => {
    this.task.cancel();
    this.reading.value = this.preview.value?.reading ?? this.reading.value;
  };

  /** Brings the preview up to date. */
  async look(control: Control): Promise<Preview> {
    const [reading, old] = [this.reading.value, this.preview.value];
    if (old?.reading === reading) return old;
    const preview = { ...(await this.read({}, control, comfortableCells())), reading };
    control.signal.throwIfAborted();
    batch(() => {
      this.preview.value = preview;
      // A box and a cell size mean nothing once the ground has moved under them.
      if (old && String(boxOf(old.info)) !== String(boxOf(preview.info))) {
        this.shape({ crop: undefined, cellSize: undefined });
      }
    });
    return preview;
  }

  /** The terrain as chosen. The preview serves where it already is that. */
  async finish(control: Control): Promise<Chosen> {
    const preview = await this.look(control);
    const shaping = this.shaping.value;
    const { crop, holes, cellSize = this.suggestedCellSize.value } = shaping;
    const settings = { cell_size: cellSize, fill_holes: holes, ...(crop && { crop, crop_crs: "grid" }) };
    const same = !crop && !holes && cellSize === preview.info.cell_size;
    const { geotiff, info } = same ? preview : await this.read(settings, control);
    const imported = { name: this.name, files: this.files, shaping, preview, info };
    if (info.triangles === undefined)
      return { terrain: { file: TERRAIN_FILE }, files: { [TERRAIN_FILE]: geotiff }, imported };
    // A raster would lose a mesh's own triangles.
    const { outline, ...reading } = this.reading.value;
    const kept = [...this.files, ...(outline ? [outline] : [])];
    const contents = await Promise.all(kept.map(async (file) => [file.name, new Uint8Array(await file.arrayBuffer())]));
    const terrain = { file: this.files.map(({ name }) => name), ...reading, area: outline?.name, ...settings };
    return { terrain, files: Object.fromEntries(contents), imported };
  }

  private read(settings: TerrainSettings, control: Control, mostCells?: number): Promise<ImportedTerrain> {
    const { outline, ...reading } = this.reading.value;
    const files = Object.fromEntries([...this.files, ...(outline ? [outline] : [])].map((file) => [file.name, file]));
    return importTerrain({ files, settings: { ...reading, area: outline?.name, ...settings }, mostCells, ...control });
  }
}
