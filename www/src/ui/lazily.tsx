import { signal } from "@preact/signals";
import type { FunctionComponent } from "preact";
import { useEffect } from "preact/hooks";
import { t } from "../language/t.ts";
import { tellProblem } from "../messages/messages.ts";

/** A part of the app that is fetched when it is first used. If that fails the user is told, and it resolves to nothing. */
export function fetchPart<Part>(loading: Promise<Part>): Promise<Part | undefined> {
  return loading.catch(() => {
    const action = { label: t`Reload`, run: () => location.reload() };
    tellProblem(t`This part of Floodstep did not load`, t`Check the connection, and reload the page.`, action);
    return undefined;
  });
}

/** A component that is such a part. */
export function lazily<Props extends object>(load: () => Promise<FunctionComponent<Props>>): FunctionComponent<Props> {
  const loaded = signal<FunctionComponent<Props> | undefined>(undefined);
  return (props) => {
    useEffect(() => {
      void fetchPart(load()).then((component) => {
        loaded.value = component;
      });
    }, []);
    return loaded.value ? <loaded.value {...props} /> : null;
  };
}
