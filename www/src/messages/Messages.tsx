import { t } from "../language/t.ts";
import { IconButton } from "../ui/Icon.tsx";
import { dismiss, messages } from "./messages.ts";
import "./messages.css";

/** The engine puts keys and commands in backticks. */
export function Sentence({ text }: { text: string }) {
  return <>{text.split(/`([^`]+)`/).map((part, i) => (i % 2 ? <code key={i}>{part}</code> : part))}</>;
}

export function Messages() {
  return (
    <>
      {messages.value.map(({ topic, title, text, action }) => (
        <div key={topic} class="message card" role={topic === "problem" || topic === "failure" ? "alert" : "status"}>
          <div>
            <strong>{title}</strong>
            <p>
              <Sentence text={text} />
            </p>
            {action && (
              <button
                type="button"
                class="primary"
                onClick={() => {
                  dismiss(topic);
                  action.run();
                }}
              >
                {action.label}
              </button>
            )}
          </div>
          <IconButton icon="close" label={t`Dismiss`} onClick={() => dismiss(topic)} />
        </div>
      ))}
    </>
  );
}
