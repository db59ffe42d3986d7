// Lets only one tab write to a test. The browser frees the lock when that tab closes, and the next tab then gets it.
import { useEffect, useRef, useState } from "preact/hooks";

export type Right = "unknown" | "writes" | "reads";

/** Gives this tab's right to the test, and the function that takes the right to write from another tab. */
export function useLock(id: string) {
  const [right, setRight] = useState<Right>("unknown");
  const takeOver = useRef(() => {});
  useEffect(() => {
    const name = `lifetest.test.${id}`;
    const leaving = new AbortController();
    const left = new Promise((resolve) => leaving.signal.addEventListener("abort", resolve));
    let waiting = new AbortController();
    left.then(() => waiting.abort());

    function request(options: LockOptions) {
      let isHeld = false;
      const held = navigator.locks.request(name, options, (lock) => {
        if (!lock) return waitInLine();
        isHeld = true;
        setRight("writes");
        return left;
      });
      // The promise of a lock that is held fails when another tab takes it over.
      held.catch(() => isHeld && waitInLine());
    }
    function waitInLine(): undefined {
      if (leaving.signal.aborted) return;
      setRight("reads");
      waiting = new AbortController();
      request({ signal: waiting.signal });
    }
    takeOver.current = () => {
      waiting.abort();
      request({ steal: true });
    };
    request({ ifAvailable: true });
    return () => leaving.abort();
  }, [id]);
  return [right, () => takeOver.current()] as const;
}
