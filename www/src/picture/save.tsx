// A picture of the map as it is, and a video of the flood so far.

import { useState } from "preact/hooks";
import { ask, type Done } from "../app/panels.ts";
import { scrubTo } from "../controls/Timeline.tsx";
import { saveAs } from "../download/save-as.ts";
import type { Flood } from "../flood/flood.ts";
import { hasPast, readFrame } from "../flood/frame.ts";
import { t } from "../language/t.ts";
import { tellProblem } from "../messages/messages.ts";
import { SelectField } from "../ui/fields.tsx";
import { clock } from "../ui/format.ts";
import { Step } from "../ui/Step.tsx";
import { type Control, Task } from "../ui/task.ts";
import { choice, viewOf } from "../views/views.ts";
import { withMargins } from "./margins.ts";
import { MapPicture } from "./picture.ts";

/** The first that the browser can write is used. */
const VIDEO_TYPES = ["video/mp4;codecs=avc1", "video/webm;codecs=vp8", "video/webm", "video/mp4"];
const FRAME_MS = 40;

export async function savePicture(flood: Flood): Promise<void> {
  try {
    const [frame, picture] = [flood.frame.peek(), await MapPicture.of(flood.sim, 2000, 2)];
    const canvas = frame && withMargins(picture.draw(frame), frame, flood.sim, flood.title, 26);
    picture.dispose();
    canvas?.toBlob((png) => png && saveAs(flood.title, "png", png));
  } catch (error) {
    tellProblem(t`Could not make the picture`, error);
  }
}

export function saveVideo(flood: Flood): Promise<boolean> {
  flood.pause();
  return ask((done) => <VideoStep flood={flood} done={done} />);
}

/** A browser records only as fast as a video plays. On a slow device the video keeps its length, with fewer frames. */
async function record(flood: Flood, seconds: number, { signal, onProgress }: Control): Promise<void> {
  const mimeType = VIDEO_TYPES.find((type) => globalThis.MediaRecorder?.isTypeSupported(type));
  if (!mimeType) throw new Error(t`This browser cannot record a video. Try another, or save pictures.`);
  const { sim } = flood;
  const chosen = viewOf({ ...choice.peek(), worst: false }, sim);
  const [view, end] = [
    hasPast(chosen) ? chosen : viewOf({ ...choice.peek(), topic: "depth", worst: false }, sim),
    flood.time.peek(),
  ];
  const picture = await MapPicture.of(sim, 1080);
  const still = async (share: number) => {
    const frame = await readFrame(sim, view, end, share * end);
    return withMargins(picture.draw(frame), frame, sim, flood.title, 15);
  };
  const screen = await still(0);
  const recorder = new MediaRecorder(screen.captureStream(), { mimeType, videoBitsPerSecond: 5e6 });
  const recorded = new Promise<BlobEvent>((resolve) => recorder.addEventListener("dataavailable", resolve));
  recorder.start();
  try {
    for (let share = 0, started = performance.now(); share < 1; ) {
      signal.throwIfAborted();
      share = Math.min(1, (performance.now() - started) / 1000 / seconds);
      const pause = new Promise((resolve) => setTimeout(resolve, share < 1 ? FRAME_MS : 10 * FRAME_MS));
      screen.getContext("2d")?.drawImage(await still(share), 0, 0);
      onProgress(share);
      await pause;
    }
  } finally {
    recorder.stop();
    picture.dispose();
  }
  saveAs(flood.title, mimeType.includes("mp4") ? "mp4" : "webm", (await recorded).data);
}

function VideoStep({ flood, done }: { flood: Flood; done: Done }) {
  const [task] = useState(() => new Task());
  const [seconds, setSeconds] = useState(10);
  const [time, isComputing] = [flood.time.value, flood.goal.value !== undefined];
  return (
    <Step
      title={t`Video`}
      task={task}
      action={t`Record`}
      disabled={time === 0 || isComputing}
      onSubmit={async () => (await task.run(t`Recording`, (control) => record(flood, seconds, control))) && done(true)}
      onClose={() => done(false)}
    >
      <p>
        {t`It shows the whole map from the start to ${clock(time)}. Keep this tab in view while it records.`}{" "}
        {flood.state.value === "paused" && (
          <button type="button" class="link" onClick={() => scrubTo(flood, Infinity)}>
            {t`Run to the end`}
          </button>
        )}
      </p>
      <SelectField
        label={t`Length`}
        options={[3, 10, 30].map((length) => [length, `${length} s`])}
        value={seconds}
        onChange={setSeconds}
      />
    </Step>
  );
}
