import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../language/t.ts";
import { IconButton } from "./Icon.tsx";

interface Props {
  title: string;
  /** A step holds the user's answers, so a stray click beside it does not close it. */
  look?: "step" | "step wide" | "broad" | "whole";
  onClose(): void;
  children: ComponentChildren;
}

export function Dialog({ title, look, onClose, children }: Props) {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    element.current?.showModal();
    // A dialog that is taken off the page, and not closed, would drop the focus.
    return () =>
      queueMicrotask(() => document.activeElement === document.body && opener?.focus({ preventScroll: true }));
  }, []);
  return (
    <dialog
      ref={element}
      class={`card ${look ?? ""}`}
      closedby={look?.startsWith("step") ? "closerequest" : "any"}
      aria-label={title}
      onClose={onClose}
    >
      <header>
        <h2>{title}</h2>
        <IconButton icon="close" label={t`Close`} onClick={() => element.current?.close()} />
      </header>
      {children}
    </dialog>
  );
}
