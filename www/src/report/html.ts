import { saveAs } from "../download/save-as.ts";

/** A part of the page as one file, with its pictures and styles, and no script. It is built as nodes, so text stays text. */
export function saveHtml(title: string, part: HTMLElement): void {
  const page = document.implementation.createHTMLDocument(title);
  const copy = page.importNode(part, true);
  const canvases = part.querySelectorAll("canvas");
  for (const [index, canvas] of copy.querySelectorAll("canvas").entries()) {
    const image = Object.assign(page.createElement("img"), {
      src: canvases[index].toDataURL(),
      alt: canvas.getAttribute("aria-label") ?? "",
    });
    image.className = canvas.className || "plotted";
    canvas.replaceWith(image);
  }
  const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules].map(({ cssText }) => cssText));
  const charset = page.createElement("meta");
  charset.setAttribute("charset", "utf-8");
  page.head.prepend(charset);
  page.body.append(copy);
  page.body.className = "saved-report";
  page.documentElement.lang = document.documentElement.lang;
  // As a node, the policy of this page would refuse it. It holds only the app's own rules.
  const html = page.documentElement.outerHTML.replace("</head>", () => `<style>${rules.join("\n")}</style></head>`);
  saveAs(title, "html", new Blob(["<!doctype html>\n", html], { type: "text/html" }));
}
