import { createRef } from "preact";
import { useEffect, useState } from "preact/hooks";
import { dialog } from "../app/panels.ts";
import { t } from "../language/t.ts";
import { fetchPart } from "../ui/lazily.tsx";
import "./open.css";

const input = createRef<HTMLInputElement>();

async function openFiles(files: File[]): Promise<void> {
  await (await fetchPart(import("./route.ts")))?.openFiles(files);
}

export function chooseFiles(): void {
  input.current?.click();
}

/** Takes files from the system's chooser, or dropped anywhere on the page. */
export function FileInput() {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const handle = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      const isTaken = event.defaultPrevented;
      event.preventDefault();
      setDragging(event.type === "dragover");
      // A dialog has taken it.
      if (event.type !== "drop" || isTaken) return;
      dialog.close();
      void openFiles([...event.dataTransfer.files]);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const)
      addEventListener(type, handle, { signal: listening.signal });
    return () => listening.abort();
  }, []);
  return (
    <>
      <input
        ref={input}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }) => {
          void openFiles([...(currentTarget.files ?? [])]);
          currentTarget.value = ""; // So that the same file, once mended, can be chosen again.
        }}
      />
      {dragging && <div class="drop-veil">{t`Drop a terrain, shapes, a series or a project`}</div>}
    </>
  );
}
