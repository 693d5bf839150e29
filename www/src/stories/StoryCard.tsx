import { kioskSeconds } from "../app/mode.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { picking } from "../map/picking.ts";
import { Icon, IconButton } from "../ui/Icon.tsx";
import { story, tellStory, turnTo } from "./story.ts";
import "./stories.css";

export function StoryCard({ flood }: { flood: Flood }) {
  // The story would be untrue of a flood that has been changed.
  if (!flood.project.example || flood.isChanged.value || picking.value) return null;
  if (story.value?.flood !== flood) {
    return (
      <button type="button" class="story-offer card" onClick={() => tellStory(flood)}>
        <Icon name="play" /> {t`Tell me the story`}
      </button>
    );
  }
  const { scenes, index } = story.value;
  const isLast = index === scenes.length - 1;
  const end = () => {
    story.value = undefined;
  };
  return (
    <section class={kioskSeconds ? "story card large" : "story card"} aria-label={t`The story`}>
      <p aria-live="polite">{scenes[index].text}</p>
      <div>
        <small>
          {index + 1} / {scenes.length}
        </small>
        <IconButton icon="left" label={t`Back`} disabled={index === 0} onClick={() => turnTo(index - 1)} />
        <button
          type="button"
          class="primary"
          autofocus={!kioskSeconds}
          onClick={() => (isLast ? end() : turnTo(index + 1))}
        >
          {isLast ? t`Try it yourself` : t`Next`}
        </button>
        <IconButton icon="close" label={t`Close the story`} onClick={end} />
      </div>
    </section>
  );
}
