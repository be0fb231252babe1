import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { CLI, sandbox } from "../support/tools.js";

const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`),
];

test.each(pages)("the links of %s lead somewhere, and its examples run", (page) => {
  const text = readFileSync(page, "utf8");
  expect(text).toMatch(/^# /);
  for (const [, target] of text.matchAll(/\]\((?!https:)([^)#]+)[^)]*\)/g))
    expect(existsSync(join(dirname(page), target)), target).toBe(true);

  const box = sandbox();
  mkdirSync(box.path("node_modules"));
  symlinkSync(process.cwd(), box.path("node_modules/evocode"));
  for (const [, language, code] of text.matchAll(/^```(\w+)\n(.*?)^```/gms)) {
    const [, file] = /^(?:#|\/\/) (\S+\.\w+)\n/.exec(code) ?? [];
    if (file) box.write(file, code);
    if (language === "sh") box.run("bash", "-ec", `evocode() { node "$0" "$@"; }\n${code}`, CLI);
  }
});
