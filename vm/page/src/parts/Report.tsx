// Shows a report that the language has written, with buttons that save it, its plots and its tables.
import purify from "dompurify";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { pngOf, printReport, svgText } from "./exporting";
import { fileName, save } from "./files";

export interface ReportData {
  html: string;
  tables: { title?: string; csv: string }[];
  warning_codes: string[];
}

// This comes after the report's own style, and fits it into the page.
const STYLE = `
:host { display: block; contain: content; font-size: 14px; }
h1 { font-size: 1.5em; margin-top: 0; }
h2 { border-color: var(--line); }
.lead, .warnings { border-radius: 6px; }
.wide, .form, figure { position: relative; }
.facts { margin: .6em 0; }
tbody th { white-space: normal; }
.wide table { width: 100%; }
.wide td, .wide th { padding-left: .5em; }
.facts th { min-width: 10em; }
.wide { width: fit-content; max-width: 100%; }
.wide caption { padding-right: 7em; min-width: 24em; }
.wide tbody tr:nth-child(even) { background: #f7f9fb; }
figure { max-width: 48em; padding-top: 1.6em; }
figure svg { max-width: none; }
.saving { position: absolute; top: 0; right: 0; display: flex; gap: 4px; }
.wide .saving, .form .saving { top: .7em; }
.saving button { font: inherit; font-size: 12px; padding: 2px 8px; color: var(--accent); background: #fff;
  border: 1px solid var(--line); border-radius: 5px; cursor: pointer; }
.saving button:hover { border-color: var(--accent); }
article + article { margin-top: 2em; }`;

// The language escapes users' text. But a script runs beside the code that writes reports, so they are cleaned too.
function cleaned(html: string): HTMLElement {
  const options = { WHOLE_DOCUMENT: true, RETURN_DOM: true, FORBID_TAGS: ["a", "form", "area"] };
  return purify.sanitize(html, options) as unknown as HTMLElement;
}

function addButtons(holder: Element, actions: Record<string, () => void>) {
  const bar = document.createElement("div");
  bar.className = "saving";
  for (const [label, onclick] of Object.entries(actions)) {
    bar.append(Object.assign(document.createElement("button"), { type: "button", textContent: label, onclick }));
  }
  holder.append(bar);
}

function offerSaving(root: ShadowRoot, report: ReportData) {
  for (const plot of root.querySelectorAll<SVGSVGElement>("figure > svg")) {
    const title = plot.querySelector("title")?.textContent ?? "plot";
    addButtons(plot.parentElement as Element, {
      "Save SVG": () => save(fileName(title, "svg"), svgText(plot)),
      "Save PNG": async () => save(fileName(title, "png"), await pngOf(plot)),
    });
  }
  root.querySelectorAll("div.wide, div.form").forEach((holder, i) => {
    const table = report.tables[i];
    if (table) addButtons(holder, { "Save CSV": () => save(fileName(table.title ?? "table", "csv"), table.csv) });
  });
}

export function ReportBody({ report }: { report: ReportData }) {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!host.current) return;
    const root = host.current.shadowRoot ?? host.current.attachShadow({ mode: "open" });
    const page = cleaned(report.html);
    const style = Object.assign(document.createElement("style"), { textContent: STYLE });
    root.replaceChildren(...page.querySelectorAll("head > style"), style, ...page.querySelectorAll("body > article"));
    offerSaving(root, report);
  }, [report]);
  return <div class="report" ref={host} />;
}

interface Props {
  report: ReportData;
  /** Names the saved file. */
  name: string;
  /** The inputs have changed since the report was made. */
  isStale?: boolean;
  children?: ComponentChildren;
}

export function Report({ report, name, isStale, children }: Props) {
  return (
    <div class={`card paper ${isStale ? "stale" : ""}`}>
      <div class="toolbar">
        {children}
        <span class="spacer" />
        <button type="button" onClick={() => save(fileName(name, "html"), report.html)}>
          Save as HTML
        </button>
        <button type="button" onClick={() => printReport(`<!DOCTYPE html>${cleaned(report.html).outerHTML}`)}>
          Print or PDF
        </button>
      </div>
      <ReportBody report={report} />
    </div>
  );
}
