// Prints the href of every link in the files named. Bun's HTMLRewriter is lol-html, which builds no tree.
import { readFileSync, writeFileSync } from "node:fs";

let lines = "";
const rewriter = new HTMLRewriter().on("a[href]", {
  element(link) {
    lines += link.getAttribute("href") + "\n";
  },
});
for (const path of process.argv.slice(2)) {
  rewriter.transform(readFileSync(path));
  writeFileSync(1, lines);
  lines = "";
}
