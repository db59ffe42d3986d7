// The tests that hold the risks, cheapest first, of which one is chosen.

import type { ReportData } from "../parts/Report";
import { Notice } from "../parts/widgets";

/** Its figures are text, as the language has rounded them. */
export interface Row {
  kind: string;
  title: string;
  instruction: string;
  cost: string;
  units: string;
  most_units?: string;
  duration?: string;
  duration_95?: string;
  producer_risk?: string;
  consumer_risk?: string;
}

export interface Ranked {
  rows: Row[];
  title: string;
  time_unit?: string;
  warnings: string[];
  report: ReportData;
}

const COLUMNS = [
  ["cost", "Average cost"],
  ["units", "Average units"],
  ["most_units", "Most units"],
  ["duration", "Average duration"],
  ["duration_95", "95% end by"],
  ["producer_risk", "Producer's risk"],
  ["consumer_risk", "Consumer's risk"],
] as const;

export function Ranking({ ranked, chosen, onChoose }: { ranked: Ranked; chosen: Row; onChoose: (row: Row) => void }) {
  const columns = COLUMNS.filter(([key]) => ranked.rows.some((row) => row[key]));
  return (
    <>
      <h2>{ranked.title}</h2>
      {ranked.warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      <div class="scrolls">
        <table class="ranking">
          <thead>
            <tr>
              <th>Test</th>
              {columns.map(([key, title]) => (
                <th key={key}>{title}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {ranked.rows.map((row, i) => (
              <tr key={row.kind} class={row === chosen ? "chosen" : ""}>
                <td>
                  <label>
                    <input type="radio" name="test" checked={row === chosen} onChange={() => onChoose(row)} />
                    {row.title} {i === 0 && <span class="badge good">Cheapest</span>}
                  </label>
                </td>
                {columns.map(([key]) => (
                  <td key={key}>{row[key] ?? "—"}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class="help">
        {ranked.time_unit && `Times are in ${ranked.time_unit}. `}
        {chosen.producer_risk && "Averages are over good and bad products, so book the rig by “95% end by”."}
      </p>
      <p>
        <strong>{chosen.title}.</strong> {chosen.instruction}
      </p>
    </>
  );
}
