// The forms under the table, which add, rename and remove objects and properties.
import { element, form, singleButton } from "./dom.js";

const DOUBLE_CLICK = 500; // milliseconds

export class NameForms {
  // `leave` gives the keyboard back to the table.
  constructor(bench, leave) {
    this.bench = bench;
    this.leave = leave;
    this.editor = element("div");
    this.root = element("footer", {}, this.editor, this.adder("object"), this.adder("property"));
  }

  // A row or a column of a spreadsheet can be pasted into it, and adds a name for each cell.
  adder(noun) {
    const add = (names) => this.bench.actAndFollow(`add ${noun}`, { names });
    const paste = (event) => {
      const text = event.clipboardData.getData("text/plain");
      const names = text.split(/[\t\r\n]+/).filter((name) => name.trim());
      if (names.length < 2) return;
      event.preventDefault();
      add(names);
    };
    const label = `New ${noun}`;
    const input = element("input", {
      type: "text",
      placeholder: label,
      "aria-label": label,
      paste,
    });
    const submit = async () => {
      const name = input.value;
      input.value = "";
      input.focus();
      if (!name.trim()) return;
      const reply = await add([name]);
      if (reply.message) input.value ||= name;
    };
    return form(submit, {}, input, element("button", { "aria-label": `Add the ${noun}` }, "Add"));
  }

  open(noun, name) {
    const input = element("input", { type: "text", "aria-label": `Name of the ${noun}` });
    let isSent = false;
    const change = async (verb) => {
      if (isSent) return;
      isSent = true;
      const reply = await this.bench.act(`${verb} ${noun}`, { [noun]: name, name: input.value });
      isSent = false;
      if (!reply.message && input.isConnected) this.close();
    };
    const keydown = (event) => {
      if (event.key === "Escape") this.close();
    };
    const buttons = [
      singleButton("Rename", () => change("rename")),
      singleButton("Remove", () => change("remove")),
    ];
    this.editor.replaceChildren(form(() => change("rename"), { keydown }, input, buttons));
    input.value = name;
    input.focus();
    input.select();
  }

  close() {
    this.editor.replaceChildren();
    this.closed = performance.now();
    this.leave();
  }

  // Returns whether the editor has just closed, so that the second half of a double click, or a
  // second Enter, would hit what has taken its place.
  hasJustClosed() {
    return performance.now() - this.closed < DOUBLE_CLICK;
  }
}
