import { signal } from "@preact/signals";
import { FloodstepError } from "floodstep";

export interface Message {
  /** A newer message on the same topic replaces the older. */
  topic: "problem" | "failure" | "warnings" | "slow" | "saved" | "added" | "unused" | "storage" | "graphics";
  title: string;
  text: string;
  action?: { label: string; run(): void };
}

export const messages = signal<Message[]>([]);

export function dismiss(...topics: Message["topic"][]): void {
  messages.value = messages.peek().filter(({ topic }) => !topics.includes(topic));
}

export function tell(message: Message): void {
  messages.value = [...messages.peek().filter(({ topic }) => topic !== message.topic), message];
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The error with its code and values, if it is the engine's. */
export function refusalIn(error: unknown): FloodstepError | undefined {
  return error instanceof FloodstepError ? error : undefined;
}

export function tellProblem(title: string, error: unknown, action?: Message["action"]): void {
  tell({ topic: "problem", title, text: reasonOf(error), action });
}
