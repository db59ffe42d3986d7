// Engines and their answers as the state of a component.
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { Engine, quickEngine } from "./engine";
import type { Answer, Job, Request } from "./messages";

/** An engine of the component's own. The component is drawn again whenever the engine's progress changes. */
export function useEngine(): Engine {
  const engine = useMemo(() => new Engine(), []);
  const [, setChanges] = useState(0);
  engine.onChange = () => setChanges((count) => count + 1);
  return engine;
}

/** The answer to the latest job, and the function that starts one. A job that needs no session stops earlier ones. */
export function useLatest<T>(engine: Engine) {
  const [answer, setAnswer] = useState<Answer<T>>();
  const latest = useRef<Job>(undefined);
  async function start(job: Job | undefined) {
    latest.current = job;
    const given = job && (await (job.isFresh ? engine.askInstead<T>(job) : engine.ask<T>(job)));
    if (latest.current !== job) return undefined;
    setAnswer(given);
    return given;
  }
  return [answer, start] as const;
}

/** The answer to a quick request, which is asked again whenever it changes. */
export function useQuick<T>(request: Request): Answer<T> | undefined {
  const [answer, setAnswer] = useState<Answer<T>>();
  const text = JSON.stringify(request);
  useEffect(() => {
    let isWanted = true;
    quickEngine.ask<T>({ request: JSON.parse(text) }).then((given) => isWanted && setAnswer(given));
    return () => {
      isWanted = false;
    };
  }, [text]);
  return answer;
}
