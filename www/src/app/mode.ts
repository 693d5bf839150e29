// What the address asks of the app. docs/sharing.md lists its parts.

const asked = new URLSearchParams(globalThis.location?.search);
const KIOSK_SECONDS = 90;

export const address = {
  example: asked.get("example"),
  lesson: asked.get("lesson"),
  view: asked.get("view"),
  subject: asked.get("subject"),
  hasStory: asked.has("story"),
  isForTeacher: asked.has("teacher"),
  /** The page around an embedded app will hand it its flood. */
  waitsForHost: asked.has("hosted"),
};

export const isEmbedded = asked.has("embed");
/** How long (s) a kiosk is left alone before it goes on to the next example. */
export const kioskSeconds = asked.has("kiosk") ? Math.max(2, Number(asked.get("kiosk")) || KIOSK_SECONDS) : undefined;
/** A visitor's doings are not kept there, and there are no files to open. */
export const isShowcase = isEmbedded || kioskSeconds !== undefined;
export const isStandalone = import.meta.env?.MODE === "standalone";

/** The app's own address, with these parameters. */
export function appAddress(search = ""): string {
  return location.href.replace(/[?#].*/, "") + search;
}

/** Once the flood on the map is no longer the one that the address names, a reload must not go back to that. */
export function forgetAddress(): void {
  const url = new URL(location.href);
  url.hash = "";
  for (const name of ["example", "lesson", "story", "teacher"]) url.searchParams.delete(name);
  if (!isShowcase && url.href !== location.href) history.replaceState(null, "", url);
}
