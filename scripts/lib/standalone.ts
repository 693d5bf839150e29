// The whole app as one HTML file, which runs from a disk with no server, on one thread.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import * as vite from "vite";
import { securityPolicy } from "../../www/src/isolation/policy.ts";

const allowed = (text: string) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

export async function standalonePage(configFile: string, packageFolder: string): Promise<string> {
  const { output } = (await vite.build({
    configFile,
    mode: "standalone",
    logLevel: "warn",
  })) as vite.Rolldown.RolldownOutput;
  const textOf = (ending: string) => {
    const file = output.find(({ fileName }) => fileName.endsWith(ending));
    return String(file?.type === "chunk" ? file.code : file?.source);
  };
  // Either would end the script early, or hide its end.
  const [script, styles] = [output[0].code.replace(/<(\/script|!--)/gi, "\\x3C$1"), textOf(".css")];
  const embedded = (id: string, file: string) =>
    `<script type="text/plain" id="${id}">${gzipSync(readFileSync(join(packageFolder, file))).toString("base64")}</script>`;
  const icon = readFileSync(join(dirname(configFile), "public/icon.svg")).toString("base64");
  const head = [
    `<meta http-equiv="Content-Security-Policy" content="${securityPolicy(allowed(script), allowed(styles), "blob:")}">`,
    `<link rel="icon" href="data:image/svg+xml;base64,${icon}">`,
    `<style>${styles}</style>`,
  ];
  const scripts = [
    embedded("engine-single", "engine-single.wasm"),
    embedded("engine-tables", "tables.bin"),
    `<script type="module">${script}</script>`,
  ].join("\n");
  return textOf(".html")
    .replace(/\s*<(link|script)\b.*/g, "")
    .replace("</head>", () => `${head.join("\n")}\n</head>`)
    .replace("</body>", () => `${scripts}\n</body>`);
}
