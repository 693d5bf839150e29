// The app's words in the user's language. English is the key, and is shown wherever a translation is missing.
// The language is set before the rest of the app is loaded, so tables of words may be translated as they are made.

export const LANGUAGES = { en: "English", es: "Español", zh: "中文" };
export type Language = keyof typeof LANGUAGES;

let catalogue = new Map<string, string>();
export let language: Language = "en";

export async function loadLanguage(wanted: Language): Promise<void> {
  if (wanted === "en") return;
  const { default: texts } = await (wanted === "es" ? import("./es.json") : import("./zh.json"));
  [catalogue, language] = [new Map(Object.entries(texts)), wanted];
}

/** As a tag, its key has {0}, {1}… for the values. As a function, it is for the engine's own labels. */
export function t(text: TemplateStringsArray | string, ...values: unknown[]): string {
  if (typeof text === "string") return catalogue.get(text) ?? text;
  const key = text.reduce((joined, part, index) => `${joined}{${index - 1}}${part}`);
  return (catalogue.get(key) ?? key).replace(/\{(\d)\}/g, (_, index) => String(values[index]));
}
