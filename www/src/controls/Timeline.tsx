import type { Flood } from "../flood/flood.ts";
import { hasPast } from "../flood/frame.ts";
import { t } from "../language/t.ts";
import { clock, roughly } from "../ui/format.ts";
import { choice, choose, viewOf } from "../views/views.ts";

/** The steps of the slider, and so of the arrow keys. */
const STEPS = 240;

function outlook(flood: Flood): string {
  const [state, rate, goal] = [flood.state.value, flood.rate.value, flood.goal.value];
  if (goal !== undefined) return t`Computing to ${clock(goal)}`;
  if (flood.recalled.value !== undefined) return t`Looking back`;
  if (state !== "playing") return { paused: t`Paused`, finished: t`Finished`, failed: t`Stopped` }[state];
  const wait = (flood.duration.value - flood.time.value) / Math.min(flood.speed.value, rate ?? Infinity);
  return wait > 0 ? t`≈ ${roughly(wait)} to go` : "";
}

/** Goes to a moment (s), and to a view that has a past if that moment is in it. */
export function scrubTo(flood: Flood, time: number): void {
  if (time < flood.time.peek() && !hasPast(viewOf(choice.peek(), flood.sim))) choose({ worst: false });
  if (time < flood.time.peek() && !hasPast(viewOf(choice.peek(), flood.sim))) choose({ topic: "depth" });
  flood.goTo(time);
}

/** The bar is as far as the flood has been computed, and the thumb is the moment on the map. */
export function Timeline({ flood }: { flood: Flood }) {
  const [shown, duration] = [flood.shownTime.value, flood.duration.value];
  return (
    <div class="clock">
      <span>
        <strong role="timer">{clock(shown)}</strong> <small>{t`of ${clock(duration)}`}</small>
      </span>
      <small class="outlook">{outlook(flood)}</small>
      <progress aria-label={t`Progress of the flood`} max={duration} value={flood.time.value} />
      <input
        type="range"
        aria-label={t`Timeline`}
        aria-valuetext={clock(flood.goal.value ?? shown)}
        max={STEPS}
        value={Math.round((STEPS * (flood.goal.value ?? shown)) / duration)}
        onInput={({ currentTarget }) => scrubTo(flood, (currentTarget.valueAsNumber * duration) / STEPS)}
      />
    </div>
  );
}
