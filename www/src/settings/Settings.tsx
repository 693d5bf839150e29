import type { Scenario } from "floodstep";
import { useState } from "preact/hooks";
import { ask, type Done } from "../app/panels.ts";
import { restartWith } from "../app/revise.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { Step } from "../ui/Step.tsx";
import { Task } from "../ui/task.ts";
import { Form, useFiles } from "./form.ts";
import { Keys } from "./Keys.tsx";
import { SCENARIO } from "./schema.ts";

const FIRST = ["title", "description", "duration"];
const LAST = ["credits", "coordinates"];
const KEYS = [
  ...FIRST,
  ...Object.keys(SCENARIO.properties ?? {}).filter((key) => ![...FIRST, ...LAST, "version"].includes(key)),
  ...LAST,
];

export function showSettings(flood: Flood, title = t`All settings`, keys = KEYS): Promise<boolean> {
  return ask((done) => <Settings flood={flood} title={title} keys={keys} done={done} />);
}

function Settings({ flood, title, keys, done }: { flood: Flood; title: string; keys: string[]; done: Done }) {
  const [task] = useState(() => new Task());
  const [draft, setDraft] = useState<Record<string, unknown>>({ ...flood.scenario.peek() });
  const files = useFiles(flood);
  async function submit(): Promise<void> {
    const change = { scenario: draft as unknown as Scenario, files: files.peek() };
    if (await task.run(t`Starting`, ({ signal }) => restartWith(flood, title, change, signal))) done(true);
  }
  return (
    <Step title={title} task={task} action={t`Apply and restart`} onSubmit={submit} onClose={() => done(false)}>
      <small>{t`A blank field takes its default. Points are in the map's metres.`}</small>
      <Form.Provider value={{ flood, files }}>
        <Keys schema={SCENARIO} keys={keys} value={draft} onChange={setDraft} />
      </Form.Provider>
    </Step>
  );
}
