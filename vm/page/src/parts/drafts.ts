// State that outlasts a reload, such as a half-filled form. Losing it would do little harm, so a browser that refuses
// to keep it is no error. Logs are kept more carefully, by run/store.ts.
import { useState } from "preact/hooks";

function read<T>(key: string): T | undefined {
  try {
    return JSON.parse(localStorage.getItem(key) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export function useDraft<T>(name: string) {
  const key = `lifetest.${name}`;
  const [draft, setDraft] = useState(() => read<T>(key));
  function change(value: T | undefined) {
    setDraft(value);
    try {
      localStorage.setItem(key, JSON.stringify(value ?? null));
    } catch {
      // The draft then lasts only as long as the tab.
    }
  }
  return [draft, change] as const;
}
