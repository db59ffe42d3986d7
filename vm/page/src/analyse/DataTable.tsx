// The first rows of the file, with the role of each column.
import type { Reading } from "../parts/workspace";
import type { Column, Examination } from "./examination";

function Role({ column, place, onRead }: { column: Column; place: number; onRead: (reading: Reading) => void }) {
  const others = column.roles.filter(({ role }) => role !== column.role);
  function choose(role: string) {
    const chosen = others.find((each) => each.role === role);
    if (chosen) onRead(chosen.options);
  }
  return (
    <select
      class={["unused", "ignored"].includes(column.role) ? "role" : "role used"}
      aria-label={`Role of ${column.title || `column ${place}`}`}
      value={column.role}
      disabled={others.length === 0}
      onChange={(event) => choose(event.currentTarget.value)}
    >
      {[column, ...others].map(({ role, label }) => (
        <option key={role} value={role}>
          {label}
        </option>
      ))}
    </select>
  );
}

export function DataTable({ found, onRead }: { found: Examination; onRead: (reading: Reading) => void }) {
  if (found.columns.length === 0) return null;
  return (
    <div class="sheet">
      <table>
        <thead>
          <tr>
            {found.columns.map((column, i) => (
              <th key={i}>
                <div>{column.title}</div>
                {column.label && <Role column={column} place={i + 1} onRead={onRead} />}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {found.rows.map((row, i) => (
            <tr key={i}>
              {row.map((cell, j) => (
                <td key={j}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
