import { placeServices } from "floodstep";
import { ask } from "../app/panels.ts";
import { whileOpening } from "../app/session.ts";
import { t } from "../language/t.ts";

/** Its code, and the base map's, are loaded only now. */
export async function chooseAnywhere(): Promise<void> {
  await whileOpening(t`the world map`, async ({ signal }) => {
    const [{ Anywhere }, defaults] = await Promise.all([import("./Anywhere.tsx"), placeServices()]);
    if (!signal.aborted) void ask((done) => <Anywhere defaults={defaults} done={done} />);
  });
}
