import { batch, computed, signal } from "@preact/signals";
import { dequal } from "dequal/lite";
import { type Feature, Simulation } from "floodstep";
import { t } from "../language/t.ts";
import { reasonOf } from "../messages/messages.ts";
import { prefersStillness } from "../persistence/preferences.ts";
import type { View } from "../views/views.ts";
import { frameInterval } from "./device.ts";
import { type Frame, type Ground, hasPast, readFrame, readGround } from "./frame.ts";
import { Pace } from "./pace.ts";
import type { Project, Snapshot } from "./project.ts";

/** The time between reports on the features, which grows by a millisecond for each of them. */
const FEATURES_MS = 500;
const DEFAULT_SPEED = 120;
/** The memory in which the flood is remembered, for the timeline and the explorer. */
const TRACE_BYTES = 32 * 2 ** 20;

/**
 * A flood that plays. One loop owns the simulation: it steps in short slices, and between them runs the tasks that
 * need the clock to stand still. Controls only set signals, so they never wait for the solver.
 */
export class Flood {
  readonly state = signal<"paused" | "playing" | "finished" | "failed">("paused");
  readonly failure = signal("");
  /** How far (s) the flood has been computed. */
  readonly time = signal(0);
  /** An earlier moment (s) that is on the map in place of that. */
  readonly recalled = signal<number | undefined>(undefined);
  /** A later moment (s) that the flood hurries to, and pauses at. */
  readonly goal = signal<number | undefined>(undefined);
  /** Simulated seconds per second that are asked for. Infinity is as fast as possible. */
  readonly speed = signal(DEFAULT_SPEED);
  /** Simulated seconds per second that this device can give. */
  readonly rate = signal<number | undefined>(undefined);
  readonly frame = signal<Frame | undefined>(undefined);
  /** All but the buildings, which may be many and seldom change. */
  readonly features = signal<Feature[]>([]);
  readonly buildings = signal<Feature[]>([]);
  readonly ground = signal<Ground>({ bed: new Float32Array() });
  readonly snapshot = signal(undefined as unknown as Snapshot);
  readonly scenario = computed(() => this.snapshot.value.scenario);
  readonly duration = computed(() => Number(this.scenario.value.duration));
  readonly isChanged = computed(() => !dequal(this.scenario.value, this.snapshot.value.original));
  /** The moment (s) that is on the map. */
  readonly shownTime = computed(() => this.recalled.value ?? this.time.value);

  private readonly pace = new Pace();
  private readonly tasks: (() => Promise<void>)[] = [];
  private readonly lands = new Map<string, boolean>();
  private view?: View;
  private featuresAsked = -Infinity;
  /** What the ground and the buildings were last read for. */
  private breaches = "";
  private works = "";
  private wake = () => {};
  private closed = false;

  private constructor(readonly sim: Simulation) {}

  static async open(project: Project, signal: AbortSignal): Promise<Flood> {
    const { scenario, files, checkpoint } = project;
    const sim = await Simulation.create({ scenario, files, checkpoint, traceBytes: TRACE_BYTES, signal });
    try {
      const flood = new Flood(sim);
      const { original = sim.scenario, moments = [] } = project;
      flood.snapshot.value = { ...project, scenario: sim.scenario, original, moments, checkpoint: undefined };
      flood.speed.value = project.speed ?? DEFAULT_SPEED;
      if (checkpoint) flood.time.value = (await sim.summary()).time_s;
      if (flood.time.value >= flood.duration.value) flood.state.value = "finished";
      await flood.readFeatures();
      if (flood.failure.value) throw new Error(flood.failure.value);
      signal.throwIfAborted();
      void flood.loop();
      return flood;
    } catch (error) {
      void sim.dispose();
      throw error;
    }
  }

  get project(): Snapshot {
    return this.snapshot.value;
  }

  get title(): string {
    return t(this.scenario.value.title || this.project.name);
  }

  /** Nothing is left to play, short of running it again. */
  get isSpent(): boolean {
    return this.state.value === "failed" || (this.state.value === "finished" && this.recalled.value === undefined);
  }

  get movesGround(): boolean {
    return this.sim.layers.some(({ name }) => name === "bed_change");
  }

  /** Whether any cell has this class of land use. */
  hasLand(name: string): boolean {
    const code = this.sim.landClasses.find((known) => known.name === name)?.code ?? -1;
    const found = this.lands.get(name) ?? this.ground.peek().landUse?.includes(code) ?? false;
    this.lands.set(name, found);
    return found;
  }

  /** From a moment that is recalled, it plays what is remembered, and then goes on. */
  play(): void {
    const state = this.state.peek();
    if (state !== "paused" && !(state === "finished" && this.recalled.peek() !== undefined)) return;
    this.state.value = "playing";
    this.pace.reset();
    this.wake();
  }

  /** The first water that is added starts the clock. Later edits leave a pause alone. */
  playIfUnstarted(): void {
    if (this.time.peek() === 0) this.play();
  }

  pause(): void {
    this.goal.value = undefined;
    if (this.state.peek() !== "playing") return;
    this.state.value = this.time.peek() >= this.duration.peek() ? "finished" : "paused";
    void this.betweenSteps(() => Promise.all([this.readFeatures(), this.readFrame()]));
  }

  /** Pauses at any moment (s): an earlier one is recalled, and a later one is computed as fast as it can be. */
  goTo(time: number): void {
    const wanted = Math.min(time, this.duration.peek());
    batch(() => {
      this.pause();
      this.recalled.value = wanted < this.time.peek() ? wanted : undefined;
      if (wanted <= this.time.peek()) return void this.readFrame();
      this.goal.value = wanted;
      this.play();
    });
  }

  setSpeed(speed: number): void {
    this.speed.value = speed;
    this.pace.reset();
  }

  /** A view whose past is not remembered brings the map back to the present. */
  show(view: View): void {
    this.view = view;
    if (!hasPast(view)) this.recalled.value = undefined;
    void this.readFrame();
  }

  /** Runs `task` while the clock stands still. */
  betweenSteps<T>(task: () => Promise<T>): Promise<T> {
    if (this.closed) return task();
    return new Promise((resolve, reject) => {
      this.tasks.push(() => task().then(resolve, reject));
      this.wake();
    });
  }

  /** Gives the running flood another scenario. Call it `betweenSteps`. If it rejects, nothing has changed. */
  async update(next: Snapshot): Promise<void> {
    const added = Object.entries(next.files).filter(([name, bytes]) => this.snapshot.peek().files[name] !== bytes);
    await this.sim.update({ scenario: next.scenario, files: Object.fromEntries(added) });
    batch(() => {
      this.snapshot.value = { ...next, scenario: this.sim.scenario };
      this.recalled.value = undefined;
      const isOver = this.time.peek() >= this.duration.peek();
      if (isOver && this.state.peek() !== "failed") this.state.value = "finished";
      if (isOver || this.state.peek() !== "finished") return;
      this.state.value = "paused";
      this.play();
    });
    await Promise.all([this.readFeatures(), this.readFrame()]);
  }

  close(): void {
    this.closed = true;
    this.wake();
    void this.sim.dispose();
  }

  private async loop(): Promise<void> {
    while (!this.closed || this.tasks.length > 0) {
      const task = this.tasks.shift();
      if (task) await task();
      else if (this.state.peek() === "playing") await this.advance().catch((error) => this.fail(error));
      else await this.sleep();
    }
  }

  private async advance(): Promise<void> {
    const started = performance.now();
    const [recalled, goal, before] = [this.recalled.peek(), this.goal.peek(), this.shownTime.peek()];
    const due = goal === undefined ? this.pace.due(before, this.speed.peek()) : goal - before;
    const wallMs = frameInterval(this.ground.peek().bed.length);
    if (due > 0 && recalled !== undefined) {
      const next = recalled + Math.min(due, this.duration.peek() / 100);
      this.recalled.value = next < this.time.peek() ? next : undefined;
      await this.readFrame();
    } else if (due > 0) {
      const { time, done } = await this.sim.step({ seconds: due === Infinity ? undefined : due, wallMs });
      this.pace.record(time - before, (performance.now() - started) / 1000);
      batch(() => {
        this.time.value = time;
        this.rate.value = this.pace.rate;
        if (done || time >= (this.goal.peek() ?? Infinity) * (1 - 1e-12)) this.pause();
        if (done) this.state.value = "finished";
      });
      // Not awaited: the next slice queues behind these reads, and runs while the page draws.
      if (this.goal.peek() === undefined || !prefersStillness()) void this.readFrame();
      if (started - this.featuresAsked > FEATURES_MS + this.features.peek().length) void this.readFeatures();
    } else if (goal !== undefined) this.pause();
    const spare = wallMs - (performance.now() - started);
    if (spare > 1 && this.tasks.length === 0) await this.sleep(spare);
  }

  private async readFrame(): Promise<void> {
    const { view, sim } = this;
    if (!view) return;
    try {
      const frame = await readFrame(sim, view, this.time.peek(), this.recalled.peek());
      if (view === this.view) this.frame.value = frame;
    } catch (error) {
      this.fail(error);
    }
  }

  private async readFeatures(): Promise<void> {
    const { sim } = this;
    this.featuresAsked = performance.now();
    try {
      const [{ building = [], earthwork = [] }, now] = [this.scenario.peek(), this.time.peek()];
      const standing = [...building, ...earthwork].filter(({ time, until }) => time || until);
      const works = JSON.stringify([
        building.length,
        standing.map((one) => [one, Number(one.time) > now, Number(one.until) > now]),
      ]);
      const isRebuilt = works !== this.works;
      this.works = works;
      const features = await sim.features({ except: isRebuilt ? [] : ["building"] });
      this.features.value = features.filter(({ kind }) => kind !== "building");
      if (isRebuilt) this.buildings.value = features.filter(({ kind }) => kind === "building");
      const breaches = features
        .flatMap(({ kind, active, status }) => (kind === "breach" && active ? status : []))
        .join();
      if (breaches === this.breaches && !isRebuilt && !this.movesGround) return;
      this.breaches = breaches;
      this.ground.value = await readGround(sim);
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    if (this.closed || this.state.peek() === "failed") return;
    batch(() => {
      this.failure.value = reasonOf(error);
      this.state.value = "failed";
      this.goal.value = undefined;
    });
  }

  private sleep(ms?: number): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
      if (ms !== undefined) setTimeout(resolve, ms);
    });
  }
}
