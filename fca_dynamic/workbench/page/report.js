// The workbench in a report. There is nobody to ask, so the answer to each click is in the page.
import { Bench } from "./bench.js";

const scene = JSON.parse(document.getElementById("scene").textContent);
const answers = new Map(scene.selections.map(([click, answer]) => [JSON.stringify(click), answer]));
const lookUp = ({ selection }) => ({ selected: answers.get(JSON.stringify(selection)) });
const bench = new Bench(document.getElementById("bench"), lookUp, { isEditable: false });
bench.receive({ scene: { ...scene, version: 0 } });
bench.mark(null);
