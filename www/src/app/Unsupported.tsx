// What a browser shows that cannot run the engine.

import { render } from "preact";
import { saveScenario } from "../download/scenario-only.ts";
import { t } from "../language/t.ts";
import { listSaved, loadSaved } from "../persistence/store.ts";

export async function show(root: HTMLElement): Promise<void> {
  const saved = await listSaved().catch(() => []);
  render(
    <main class="unsupported">
      <div class="card prose" role="alert">
        <h1>{t`This browser cannot run Floodstep`}</h1>
        <p>{t`Floodstep needs WebAssembly with SIMD, which this browser lacks or has switched off.`}</p>
        <p>{t`Open this same address in Chrome or Edge 91, Firefox 114, Safari 16.4, or a later one. A shared flood is in the address, and will open there.`}</p>
        {saved.map(({ id, name }) => (
          <p key={id}>
            <button type="button" class="outlined" onClick={async () => saveScenario(await loadSaved(id))}>
              {t`Download ${name}`}
            </button>
          </p>
        ))}
      </div>
    </main>,
    root,
  );
}
