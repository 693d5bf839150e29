import { saveAs } from "../download/save-as.ts";
import { language } from "../language/t.ts";

/** A part of the page as one file, with its pictures and styles, and no script. The browser escapes all of its text. */
export function saveHtml(title: string, part: HTMLElement): void {
  const copy = part.cloneNode(true) as HTMLElement;
  const canvases = part.querySelectorAll("canvas");
  for (const [index, canvas] of copy.querySelectorAll("canvas").entries()) {
    const image = Object.assign(document.createElement("img"), {
      // A map would be megabytes as a PNG.
      src: canvases[index].toDataURL(canvas.matches(".still") ? "image/jpeg" : "image/png", 0.9),
      alt: canvas.getAttribute("aria-label") ?? "",
    });
    image.className = canvas.className || "plotted";
    canvas.replaceWith(image);
  }
  const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules].map(({ cssText }) => cssText));
  const heading = Object.assign(document.createElement("title"), { textContent: title });
  const head = `<meta charset="utf-8">${heading.outerHTML}<style>${rules.join("\n")}</style>`;
  const html = `<!doctype html>\n<html lang="${language}">${head}<body class="saved-report">${copy.outerHTML}`;
  saveAs(title, "html", new Blob([html], { type: "text/html" }));
}
