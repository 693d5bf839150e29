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

export function showSettings(flood: Flood): Promise<boolean> {
  return ask((done) => <Settings flood={flood} done={done} />);
}

function Settings({ flood, done }: { flood: Flood; done: Done }) {
  const [task] = useState(() => new Task());
  const [draft, setDraft] = useState<Record<string, unknown>>({ ...flood.scenario.peek() });
  const files = useFiles(flood);
  async function submit(): Promise<void> {
    const change = { scenario: draft as unknown as Scenario, files: files.peek() };
    if (await task.run(t`Starting`, ({ signal }) => restartWith(flood, t`All settings`, change, signal))) done(true);
  }
  return (
    <Step
      title={t`All settings`}
      task={task}
      action={t`Apply and restart`}
      onSubmit={submit}
      onClose={() => done(false)}
    >
      <small>{t`A blank field takes its default. Points are in the map's metres.`}</small>
      <Form.Provider value={{ flood, files }}>
        <Keys schema={SCENARIO} keys={KEYS} value={draft} onChange={setDraft} />
      </Form.Provider>
    </Step>
  );
}
