import { render } from "preact";
import { App } from "./App.tsx";
import { arrive } from "./arrive.ts";

export function show(root: HTMLElement): void {
  render(<App />, root);
  void arrive();
}
