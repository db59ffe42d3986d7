// The tests of lifetest.html. All but those of forms.mjs work it by clicks and keys in Chromium, from file://.
// Expected results come from the native program, which the other suites check, unless a test derives its own.
import { after } from "node:test";
import { closeBrowser } from "./page/browser.mjs";
import "./page/forms.mjs";
import "./page/analyse.mjs";
import "./page/plan.mjs";
import "./page/run.mjs";
import "./page/script.mjs";
import "./page/safety.mjs";

after(closeBrowser);
