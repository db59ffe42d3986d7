// The reader's questions about a file. No answer is chosen beforehand, since a guess must not be one key away.
import { useState } from "preact/hooks";
import type { Doubt, DoubtReading } from "./examination";

type OnAnswer = (reading: DoubtReading, typed?: string) => void;

function Choice({ reading, onAnswer }: { reading: DoubtReading; onAnswer: OnAnswer }) {
  const [typed, setTyped] = useState("");
  if (!reading.needs) {
    return (
      <button type="button" class="answer" aria-pressed={reading.is_taken} onClick={() => onAnswer(reading)}>
        {reading.text}
        <small>{reading.yields}</small>
      </button>
    );
  }
  return (
    <div class="answer">
      {reading.text}
      <label class="buttons">
        <small>{reading.needs.prompt}</small>
        <input
          value={typed}
          onInput={(event) => setTyped(event.currentTarget.value)}
          onKeyDown={(event) => event.key === "Enter" && typed.trim() && onAnswer(reading, typed.trim())}
        />
        <button type="button" disabled={!typed.trim()} onClick={() => onAnswer(reading, typed.trim())}>
          Use this
        </button>
      </label>
    </div>
  );
}

function Choices({ doubt, onAnswer }: { doubt: Doubt; onAnswer: OnAnswer }) {
  return (
    <div class="answers">
      {doubt.readings.map((reading) => (
        <Choice key={reading.text} reading={reading} onAnswer={onAnswer} />
      ))}
    </div>
  );
}

/** Shows the first doubt that stops the reading. Others are folded away, as are all while a fault comes first. */
export function Doubts({ doubts, isRefused, onAnswer }: { doubts: Doubt[]; isRefused: boolean; onAnswer: OnAnswer }) {
  const stopping = doubts.find((doubt) => doubt.stops);
  if (stopping && !isRefused) {
    return (
      <div class="doubt" role="alert">
        <strong>{stopping.question}</strong>
        <Choices doubt={stopping} onAnswer={onAnswer} />
      </div>
    );
  }
  return (
    <>
      {doubts.map((doubt) => (
        <details key={doubt.question} class="doubt">
          <summary>{doubt.question}</summary>
          <Choices doubt={doubt} onAnswer={onAnswer} />
        </details>
      ))}
    </>
  );
}
