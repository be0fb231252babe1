import { expect, test } from "vitest";
import { html, htmlTable } from "../../../src/report/page/html.js";

test("text is escaped once, and markup not at all", () => {
  const inner = html`<b>${"<i> & 'x'"}</b>`;
  expect(html`<p>${[inner, 0, false, null]}</p>`.markup).toBe("<p><b>&#60;i&#62; &#38; &#39;x&#39;</b>0</p>");
});

test("a table's header, cells and links stay text", () => {
  const text = '"><em>';
  const { markup } = htmlTable({ header: [text], rows: [[text]] }, () => text);
  expect(markup).not.toContain("<em>");
  expect(markup.split("&#34;&#62;&#60;em&#62;")).toHaveLength(4);
});
