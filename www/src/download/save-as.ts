/** Hands the user a file that is named after a `title`. */
export function saveAs(title: string, extension: string, content: Blob): void {
  const stem = ["floodstep", ...(title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [])].join("-").slice(0, 80);
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: `${stem}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
