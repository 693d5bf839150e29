// The map of the world on which a box is chosen. The box keeps its place on the screen, and the map moves under it.

import { computed, signal } from "@preact/signals";
import MVT from "ol/format/MVT.js";
import { defaults as defaultInteractions } from "ol/interaction/defaults.js";
import VectorTileLayer from "ol/layer/VectorTile.js";
import OlMap from "ol/Map.js";
import { transformExtent } from "ol/proj.js";
import VectorTileSource from "ol/source/VectorTile.js";
import View from "ol/View.js";
import { t } from "../language/t.ts";
import { reasonOf } from "../messages/messages.ts";
import { prefersStillness } from "../persistence/preferences.ts";
import { type Box, boxAt, sharesOf, sizeOf } from "../ui/box.ts";
import { baseStyle, STYLED_LAYERS } from "./base-style.ts";
import { hostOf } from "./services.ts";

const [DEGREES, MERCATOR] = ["EPSG:4326", "EPSG:3857"];
/** The share of the map that a box fills when the map is moved to it. */
const FILL = 0.7;
/** For tiles that name none. */
const CREDIT = "© OpenMapTiles © OpenStreetMap contributors";

export class BaseMap {
  /** The box, in shares of the map. */
  readonly shares = signal<Box>([0.2, 0.2, 0.8, 0.8]);
  readonly credit = signal("");
  readonly problem = signal("");
  private readonly extent = signal<Box | undefined>(undefined);
  /** The box in degrees, once the map is on the page. */
  readonly box = computed(() => {
    const extent = this.extent.value;
    if (!extent) return undefined;
    const [west, south, east, north] = transformExtent(boxAt(this.shares.value, extent), MERCATOR, DEGREES);
    const turns = 360 * Math.round((west + east) / 720);
    return [west - turns, south, east - turns, north] as Box;
  });

  private readonly view = new View({ center: [0, 3e6], zoom: 1, maxZoom: 19, enableRotation: false });
  private readonly map = new OlMap({
    view: this.view,
    controls: [],
    interactions: defaultInteractions({ altShiftDragRotate: false, pinchRotate: false }),
  });

  constructor() {
    this.view.on("change", () => this.measure());
    this.map.on("change:size", () => this.measure());
  }

  attach(target: HTMLElement | undefined): void {
    this.map.setTarget(target);
    this.map.updateSize();
  }

  /** Asks for the TileJSON at `address`, and draws its tiles until the returned function is called. */
  load(address: string): () => void {
    const loading = new AbortController();
    this.problem.value = "";
    this.addLayer(address, loading.signal).catch((error) => {
      if (!loading.signal.aborted) this.problem.value = t`${hostOf(address)} gave no map (${reasonOf(error)}).`;
    });
    return () => {
      loading.abort();
      this.map.setLayers([]);
    };
  }

  zoom(levels: number): void {
    this.view.animate({ zoom: (this.view.getZoom() ?? 0) + levels, duration: prefersStillness() ? 0 : 200 });
  }

  /** Moves the map and the box to `degrees`. */
  goTo(degrees: Box): void {
    const box = transformExtent(degrees, DEGREES, MERCATOR) as Box;
    const [[width, height], [across, down]] = [sizeOf(box), this.map.getSize() ?? [1, 1]];
    if (!(width > 0 && height > 0)) return;
    this.view.cancelAnimations();
    this.view.setResolution(Math.max(width / across, height / down) / FILL);
    this.view.setCenter([box[0] + width / 2, box[1] + height / 2]);
    this.measure();
    if (this.extent.value) this.shares.value = sharesOf(box, this.extent.value);
  }

  private measure(): void {
    const size = this.map.getSize();
    if (size?.every((side) => side > 0)) this.extent.value = this.view.calculateExtent(size) as Box;
  }

  private async addLayer(address: string, signal: AbortSignal): Promise<void> {
    const response = await fetch(address, { signal, credentials: "omit" });
    if (!response.ok) throw new Error(t`it answered ${response.status}`);
    const { tiles, minzoom = 0, maxzoom = 14, attribution = CREDIT } = await response.json();
    if (typeof tiles?.[0] !== "string") throw new Error(t`its answer is not TileJSON`);
    const url = new URL(tiles[0], response.url).href.replaceAll("%7B", "{").replaceAll("%7D", "}");
    const source = new VectorTileSource({
      format: new MVT({ layers: STYLED_LAYERS }),
      url,
      minZoom: minzoom,
      maxZoom: maxzoom,
    });
    source.on("tileloaderror", () => {
      this.problem.value = t`${hostOf(url)} did not give all of the map.`;
    });
    this.map.on("movestart", () => {
      this.problem.value = "";
    });
    this.map.setLayers([new VectorTileLayer({ source, style: baseStyle, declutter: true })]);
    // It is HTML from another host, so only its words are shown.
    this.credit.value = new DOMParser().parseFromString(String(attribution), "text/html").body.textContent ?? "";
  }
}
