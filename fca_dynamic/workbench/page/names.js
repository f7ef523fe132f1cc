// The forms under the table, which add, rename and remove objects and properties.
import { element, form, singleButton } from "./dom.js";

const DOUBLE_CLICK = 500; // milliseconds
const SEVERAL_CELLS = /[\t\r\n]|;.*;|,\S*,/;

export class NameForms {
  // `leave` gives the keyboard back to the table.
  constructor(bench, leave) {
    this.bench = bench;
    this.leave = leave;
    this.editor = element("div");
    this.adders = new Map(); // from each field for a new name to what adds that name
    this.root = element("footer", {}, this.editor, this.adder("object"), this.adder("property"));
  }

  // Several names can be pasted into it, or a table.
  adder(noun) {
    const paste = (event) => {
      const text = event.clipboardData.getData("text/plain");
      if (!SEVERAL_CELLS.test(text.trim())) return;
      event.preventDefault();
      this.bench.actAndFollow("paste", { text, new: noun });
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
      if (!name.trim()) return null;
      const reply = await this.bench.actAndFollow(`add ${noun}`, { names: [name] });
      if (reply.message) input.value ||= name;
      return reply;
    };
    this.adders.set(input, submit);
    return form(submit, {}, input, element("button", { "aria-label": `Add the ${noun}` }, "Add"));
  }

  open(noun, name) {
    const input = element("input", { type: "text", "aria-label": `Name of the ${noun}` });
    let sent = null;
    const change = async (verb) => {
      sent ??= this.bench.act(`${verb} ${noun}`, { [noun]: name, name: input.value });
      const reply = await sent;
      sent = null;
      if (!reply.message && input.isConnected) this.close();
      return reply;
    };
    this.rename = () => input.isConnected && input.value !== name && change("rename");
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

  // Takes a name that has been typed but not entered, and promises the reply if there is one.
  async finish() {
    const add = this.adders.get(document.activeElement);
    const renamed = await this.rename?.();
    return renamed?.message ? renamed : add?.();
  }

  reset() {
    this.editor.replaceChildren();
    for (const input of this.adders.keys()) input.value = "";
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
