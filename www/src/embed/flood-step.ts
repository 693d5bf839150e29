// `<flood-step>`: a flood in any page. It is a frame, so the page's styles and the app's never meet. See docs/sharing.md.

import { type Handed, READY } from "./protocol.ts";

/** As a module, a script cannot ask which element it came from. */
const script = document.currentScript ?? document.querySelector('script[src*="flood-step.js"]');
const APP = new URL(".", (script as HTMLScriptElement | null)?.src || location.href);
const PASSED = ["example", "view", "subject", "lang", "units", "story"];

type Flood = Pick<Handed, "scenario" | "files">;

class FloodStep extends HTMLElement {
  static observedAttributes = [...PASSED, "link", "src"];
  readonly #frame = document.createElement("iframe");
  #flood?: Flood;
  #isDue = false;

  constructor() {
    super();
    this.#frame.style.cssText = "display: block; width: 100%; height: 100%; border: 0";
    this.#frame.loading = "lazy";
    this.attachShadow({ mode: "open" });
  }

  /** Shows a scenario, as TOML text or an object, with its files by name. */
  open(flood: Flood): void {
    this.#flood = flood;
    this.#renew();
  }

  connectedCallback(): void {
    const { display, height } = getComputedStyle(this);
    if (display === "inline") this.style.display = "block";
    if (!(Number.parseFloat(height) > 0)) this.style.height = "36rem";
    addEventListener("message", this.#hear);
    this.#renew();
  }

  disconnectedCallback(): void {
    removeEventListener("message", this.#hear);
  }

  attributeChangedCallback(): void {
    this.#renew();
  }

  /** Once, for any number of changes at a time. */
  #renew(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    queueMicrotask(() => {
      this.#isDue = false;
      const url = new URL("?embed", APP);
      for (const name of PASSED) if (this.hasAttribute(name)) url.searchParams.set(name, this.getAttribute(name) ?? "");
      if (this.#flood || this.hasAttribute("src")) url.searchParams.set("hosted", "");
      else url.hash = this.getAttribute("link")?.replace(/^[^#]*#/, "") ?? "";
      this.#frame.remove();
      Object.assign(this.#frame, { src: url.href, title: this.title || "Floodstep" });
      this.shadowRoot?.append(this.#frame);
    });
  }

  async #fetchProject(): Promise<Partial<Handed>> {
    const address = this.getAttribute("src") ?? "";
    try {
      const response = await fetch(address);
      if (!response.ok) throw new Error(`it answered ${response.status}`);
      return { project: new Uint8Array(await response.arrayBuffer()) };
    } catch (error) {
      return { problem: `${address}: ${(error as Error).message}. Check the element's src.` };
    }
  }

  readonly #hear = async ({ source, data }: MessageEvent) => {
    const guest = this.#frame.contentWindow;
    if (source !== guest || data !== READY) return;
    const { scenario, files } = this.#flood ?? {};
    const flood = this.#flood ? { scenario, files } : await this.#fetchProject();
    guest?.postMessage({ ...flood, floodstep: "open" } satisfies Handed, APP.origin);
  };
}

if (!customElements.get("flood-step")) customElements.define("flood-step", FloodStep);
