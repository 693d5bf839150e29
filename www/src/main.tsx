import "./ui/base.css";
import { reloadIsolated } from "./isolation/isolate.ts";
import { language, loadLanguage } from "./language/t.ts";
import { preferences } from "./persistence/preferences.ts";

/** The least module with a SIMD instruction. */
const SIMD = "AGFzbQEAAAABBQFgAAF7AwIBAAoKAQgAQQD9D/1iCw==";

function canRun(): boolean {
  return globalThis.WebAssembly?.validate(Uint8Array.from(atob(SIMD), (letter) => letter.charCodeAt(0))) ?? false;
}

const root = document.getElementById("app");
if (root && !(await reloadIsolated())) {
  // English serves if the translation does not load.
  await loadLanguage(preferences.value.language).catch(() => {});
  document.documentElement.lang = language;
  const { show } = await (canRun() ? import("./app/show.tsx") : import("./app/Unsupported.tsx"));
  root.replaceChildren();
  show(root);
}
