// The workbench in a report, where there is nobody to ask and so nothing to edit.
import { Bench } from "./bench.js";

const scene = JSON.parse(document.getElementById("scene").textContent);
new Bench(document.getElementById("bench"), null).receive({ scene: { ...scene, version: 0 } });
