// A script as a user of 0.2.0 wrote it. It prints every flag, JSON field and route that it finds, a line each.
// surface.txt is its output under 0.2.0, and is never rewritten.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";

const CLI = "node_modules/evocode/dist/cli/main.js";
const evocode = (...args) => execFileSync(process.execPath, [CLI, ...args], { encoding: "utf8" });
const lines = new Set();

function noteFields(path, value) {
  lines.add(value === null || typeof value === "object" ? path : `${path}: ${typeof value}`);
  if (Array.isArray(value)) for (const item of value) noteFields(`${path}[]`, item);
  else
    for (const [key, item] of Object.entries(typeof value === "object" ? (value ?? {}) : {}))
      noteFields(`${path}.${key}`, item);
}

function json(line, ...more) {
  const [command, ...args] = line.split(" ");
  const value = JSON.parse(evocode(command, ...args, ...more, "--json", "--quiet"));
  noteFields(`${command} gives `, value);
  return value;
}

const COMMANDS =
  "search resume sweep runs show delete inspect simulate rates export import report reproduce list init worker";
for (const command of COMMANDS.split(" ")) {
  for (const [, flag, value] of evocode(command, "--help").matchAll(/^ {2}(--[\w-]+)( <)?/gm))
    lines.add(`${command} ${flag}${value ? " VALUE" : ""}`);
}

json("init rotation --out first.yaml");
json(
  "search first.yaml --name r --seed 2 --set problem.dimension=2 --generations 1 --no-validate --workers 1",
);
json(
  "sweep rotation-2 --over seed=1 --name s --generations 1 --set validation.errors=100 --set validation.ebn0=0,5 --workers 1",
);
json("resume s/seed=1 --generations 1 --workers 1");
json("show r");
json("runs");
json("export r --out r.json");
json("export r --top 1");
json("import r.json --name mine");
json("inspect ref:alamouti ref:tcjm-beta ref:shang-r2 ref:sottc-4-state-2.5 ref:partition-a mine");
json("simulate ref:alamouti --ebn0 0,5 --errors 10 --out c.csv --workers 1");
json("rates ref:partition-a --ebn0 0 --code 1/2 --max-frames 1 --workers 1");
json("delete mine");
for (const [shelf, entries] of Object.entries(json("list")))
  for (const { name } of entries) lines.add(`list ${shelf} has ${name}`);

const server = spawn(process.execPath, [CLI, "report", "--serve", "--port", "0", "--json", "--quiet"]);
try {
  const { url } = JSON.parse((await once(server.stdout, "data"))[0]);
  const formats = ["json", "csv", "mat", "npz", "matlab", "python", "c", "latex"];
  const routes = [
    "/",
    "/run?name=r",
    "/run?name=absent",
    ...formats.map((format) => `/export?name=r&format=${format}`),
    ...["history", "curves"].map((table) => `/export?name=s/seed=1&format=csv&table=${table}`),
  ];
  for (const route of routes) {
    const reply = await fetch(new URL(route, url));
    const [header] = (await reply.text()).split("\n");
    lines.add(
      `GET ${route}: ${reply.status} ${reply.headers.get("content-disposition") ?? reply.headers.get("content-type")}`,
    );
    if (route.includes("table="))
      for (const column of header.split(",")) lines.add(`GET ${route} has ${column}`);
  }
} finally {
  server.kill();
}
console.log([...lines].join("\n"));
