// npm runs this before it packs the package, or installs it from a git URL. It also runs it after a plain `npm install`
// in a checkout, where a build of some minutes would be a surprise. It is plain JavaScript, as run.js is.

import { execFileSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { sep } from "node:path";

const { INIT_CWD = ".", npm_command } = process.env;
const isInCheckout = (realpathSync(INIT_CWD) + sep).startsWith(realpathSync(".") + sep);

if (!isInCheckout || /^(pack|publish)$/.test(npm_command ?? "")) {
  // `npm pack` prints the tarball's name, and nothing else should go there.
  execFileSync(process.execPath, ["scripts/run.js", "build.ts", "--package"], { stdio: [0, 2, 2] });
}
