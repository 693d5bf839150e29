import { useRef, useState } from "preact/hooks";
import { t } from "../language/t.ts";

/** Text to take elsewhere. Where the clipboard is forbidden, it is selected for the user to copy. */
export function Copyable({ label, text, action }: { label: string; text: string; action: string }) {
  const input = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState("");
  async function copy(): Promise<void> {
    input.current?.select();
    try {
      await navigator.clipboard.writeText(text);
      setOutcome(t`Copied.`);
    } catch {
      setOutcome(t`It is selected. Copy it with your keyboard or menu.`);
    }
  }
  return (
    <div class="copyable">
      <label class="field">
        <span>{label}</span>
        <input ref={input} readOnly value={text} />
      </label>
      <button type="button" class="primary" onClick={copy}>
        {action}
      </button>
      <small role="status">{outcome}</small>
    </div>
  );
}
