// The frame of the page, and what its four places share.
import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Analyse } from "./analyse/Analyse";
import { EXAMPLE } from "./analyse/Source";
import { embedded } from "./engine/embedded";
import { useQuick } from "./engine/hooks";
import type { Files } from "./engine/messages";
import { toText } from "./parts/files";
import { Dialog, Problems } from "./parts/widgets";
import { type Analysis, type PlaceName, type Workspace, WorkspaceContext } from "./parts/workspace";
import { Plan } from "./plan/Plan";
import { Run } from "./run/Run";
import { Script } from "./script/Script";

const PLACES: [PlaceName, string][] = [
  ["analyse", "Analyse data"],
  ["plan", "Plan a test"],
  ["run", "Run a test"],
  ["script", "Script"],
];

const placeInAddress = () => PLACES.find(([name]) => location.hash === `#${name}`)?.[0] ?? "analyse";

/** The place that is shown, and all that have been. Those stay in the page, so that they keep their work. */
function usePlaces() {
  const [visited, setVisited] = useState([placeInAddress()]);
  useEffect(() => {
    const follow = () => setVisited((old) => [...new Set([placeInAddress(), ...old])]);
    window.addEventListener("hashchange", follow);
    follow();
  }, []);
  return visited;
}

function About({ version, onClose }: { version?: string; onClose: () => void }) {
  const [notices, setNotices] = useState("");
  useEffect(() => void embedded("notices").then(toText).then(setNotices), []);
  return (
    <Dialog title={`lifetest ${version ?? ""}`} onClose={onClose}>
      <p>
        This one file is the whole program. It computes on your computer, and the browser forbids it to use the network.
        It is free software under the GNU General Public License, version 3 or later, and comes with no warranty.
      </p>
      <pre class="written notices">{notices}</pre>
    </Dialog>
  );
}

function Page() {
  const visited = usePlaces();
  const [data, setData] = useState(EXAMPLE);
  const [script, setScript] = useState<{ script: string }>();
  const [test, setTest] = useState<Files>();
  const [showsAbout, setShowsAbout] = useState(false);
  const catalogue = useQuick<{ version: string; analyses: Analysis[] }>({ action: "analyses.list" });
  const workspace: Workspace = {
    place: visited[0],
    analyses: catalogue?.value?.analyses ?? [],
    data,
    setData,
    openScript(text) {
      setScript({ script: text });
      location.hash = "script";
    },
    openTest(files) {
      setTest(files);
      location.hash = "run";
    },
  };
  const contents = {
    analyse: <Analyse />,
    plan: <Plan />,
    run: <Run handed={test} />,
    script: <Script handed={script} />,
  };
  return (
    <WorkspaceContext.Provider value={workspace}>
      <header>
        <span class="brand">lifetest</span>
        <nav aria-label="Places">
          {PLACES.map(([name, title]) => (
            <a key={name} href={`#${name}`} aria-current={name === workspace.place ? "page" : undefined}>
              {title}
            </a>
          ))}
        </nav>
        <span class="private">Your data never leave this computer</span>
        <button type="button" onClick={() => setShowsAbout(true)}>
          About
        </button>
      </header>
      <main>
        <Problems answer={catalogue} />
        {PLACES.filter(([name]) => visited.includes(name)).map(([name, title]) => (
          <section key={name} aria-label={title} hidden={name !== workspace.place}>
            {contents[name]}
          </section>
        ))}
      </main>
      {showsAbout && <About version={catalogue?.value?.version} onClose={() => setShowsAbout(false)} />}
    </WorkspaceContext.Provider>
  );
}

// A browser would leave the page to show a file that is dropped where no place takes it.
for (const name of ["dragover", "drop"] as const) {
  window.addEventListener(name, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
}
render(<Page />, document.getElementById("page") as HTMLElement);
