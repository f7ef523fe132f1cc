// The forms under the table, which add, rename and remove objects and properties.
import { button, element, form } from "./dom.js";

export class NameForms {
  // `leave` gives the keyboard back to the table.
  constructor(bench, leave) {
    this.bench = bench;
    this.leave = leave;
    this.editor = element("div");
    this.root = element("footer", {}, this.editor, this.adder("object"), this.adder("property"));
  }

  adder(noun) {
    const label = `New ${noun}`;
    const input = element("input", { type: "text", placeholder: label, "aria-label": label });
    const add = async () => {
      const name = input.value;
      input.value = "";
      const reply = await this.bench.act(`add ${noun}`, { name });
      if (reply.message) input.value ||= name;
    };
    return form(add, {}, input, element("button", { "aria-label": `Add the ${noun}` }, "Add"));
  }

  open(noun, position, name) {
    const input = element("input", { type: "text", "aria-label": `Name of the ${noun}` });
    const change = async (verb) => {
      const reply = await this.bench.act(`${verb} ${noun}`, { position, name: input.value });
      if (!reply.message) this.leave();
    };
    const keydown = (event) => {
      if (event.key !== "Escape") return;
      this.close();
      this.leave();
    };
    const buttons = [element("button", {}, "Rename"), button("Remove", () => change("remove"))];
    this.editor.replaceChildren(form(() => change("rename"), { keydown }, input, buttons));
    input.value = name;
    input.focus();
    input.select();
  }

  close() {
    this.editor.replaceChildren();
  }
}
