import type { Drawing } from "../../codes/contract/family.js";
import { COLOURS } from "../chart.js";
import { type Html, html } from "./html.js";

const [LEFT, SPAN, TOP, CHARACTER] = [16, 220, 46, 7.2];

/** One step of a trellis, with each state's labels beside it in the order of its branches, as papers draw it. */
export function drawTrellis({ title, states }: Extract<Drawing, { type: "trellis" }>): Html {
  const pitch = Math.max(22, Math.min(70, 320 / states.length));
  const y = (state: number): number => TOP + state * pitch;
  const start =
    LEFT +
    CHARACTER *
      Math.max(...states.map((branches) => branches.map(({ label }) => `${label}  `).join("").length)) +
    16;
  const [width, height] = [start + SPAN + 44, y(states.length - 1) + 24];
  const colour = (group: number): string => COLOURS[group % COLOURS.length];
  const rows = states.map(
    (branches, state) => html`
${branches.map(({ next, group }) => html`<line x1="${start}" y1="${y(state)}" x2="${start + SPAN}" y2="${y(next)}" stroke="${colour(group)}" stroke-width="1.4"/>`)}
<text x="${start - 12}" y="${y(state) + 4}" text-anchor="end" font-family="monospace" xml:space="preserve">${branches.map(({ label, group }) => html`<tspan fill="${colour(group)}">  ${label}</tspan>`)}</text>
<text x="${start + SPAN + 12}" y="${y(state) + 4}">${state}</text>`,
  );
  const nodes = states.map((_, state) =>
    [start, start + SPAN].map((x) => html`<circle cx="${x}" cy="${y(state)}" r="4.5"/>`),
  );
  return html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-size="12" font-family="Helvetica, Arial, sans-serif" role="img" aria-label="${title}">
<text x="${LEFT}" y="24" font-size="13" font-weight="bold">${title}</text>${rows}${nodes}</svg>`;
}
