import { t } from "../language/t.ts";
import type { Task } from "./task.ts";

export function Progress({ task, onCancel = task.cancel }: { task: Task; onCancel?(): void }) {
  const [doing, share] = [task.doing.value, task.share.value];
  if (!doing) return null;
  return (
    <div class="progress" role="status">
      <span>{doing}…</span>
      {/* A bar that has had a value cannot go back to having none. */}
      <progress key={share === undefined} aria-label={doing} value={share} />
      <button type="button" class="outlined" onClick={onCancel}>{t`Cancel`}</button>
    </div>
  );
}
