"""The workbench's page, as a user's hands find it."""

import os
import secrets
import time
from contextlib import contextmanager

import pytest

from ..samples import python

in_both_browsers = pytest.mark.parametrize("browser", ["chromium", "firefox"], indirect=True)
ENTER = "\ue007"  # in WebDriver; Firefox does not take a line break for it


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never came true"
        time.sleep(0.02)
    return result


class Page:
    def __init__(self, browser):
        self.browser = browser
        wait_for(lambda: self.texts(".fca-bench .table header .quiet") not in ([], [""]))
        self.settle()

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
        return self.browser.execute_script(script, selector)

    def settle(self):
        wait_for(lambda: not self.all(".fca-bench[aria-busy=true]"))

    def click(self, selector, position=0):
        self.all(selector)[position].click()
        self.settle()

    def press(self, text):
        self.click(".fca-bench button", self.texts(".fca-bench button").index(text))

    def type(self, label, text):
        self.all(f'[aria-label="{label}"]')[0].send_keys(text.replace("\n", ENTER))
        self.settle()

    def cell(self, row, column):
        return self.all(f'[data-row="{row}"][data-column="{column}"]')[0]

    def toggle(self, row, column):
        self.cell(row, column).click()
        self.settle()

    def keys(self, *keys):
        self.browser.switch_to.active_element.send_keys(*keys)
        self.settle()

    @property
    def message(self):
        return self.texts(".fca-bench .message")[0]

    @property
    def implications(self):
        return set(self.texts(".members .sides"))

    @property
    def file(self):
        return self.texts(".file")[0]

    def upload(self, path):
        self.all("input[type=file]")[0].send_keys(str(path))
        wait_for(lambda: self.all("dialog[open]") or self.file.startswith(path.name))
        self.settle()

    def choose(self, key, words):
        from selenium.webdriver.support.select import Select

        Select(self.all(f"dialog [name={key}]")[0]).select_by_visible_text(words)
        self.settle()

    def paste(self, text, label=None):
        """Copy a text to the clipboard, and paste it into a field or else into the page."""
        from selenium.webdriver import Keys

        self.browser.execute_script(
            "const area = document.body.appendChild(document.createElement('textarea'));"
            "area.value = arguments[0]; area.select(); area.focus();",
            text,
        )
        self.hands().key_down(Keys.CONTROL).send_keys("c").key_up(Keys.CONTROL).perform()
        self.browser.execute_script("document.querySelector('textarea').remove()")
        if label:
            self.click(f'[aria-label="{label}"]')
        self.hands().key_down(Keys.CONTROL).send_keys("v").key_up(Keys.CONTROL).perform()
        self.settle()

    def boxes(self, selector):
        """Return the left, top, right and bottom of some things, once the concepts have arrived."""
        self.settle()
        time.sleep(0.5)
        script = (
            "return [...document.querySelectorAll(arguments[0])].map((e) => "
            "e.getBoundingClientRect()).map((box) => [box.left, box.top, box.right, box.bottom])"
        )
        return self.browser.execute_script(script, selector)

    def hands(self):
        from selenium.webdriver import ActionChains

        return ActionChains(self.browser, duration=0)

    def button(self, text):
        return self.all(".fca-bench button")[self.texts(".fca-bench button").index(text)]

    def concept(self, intent):
        return self.all(f'[aria-label="Concept: {intent}"]')[0]

    def place(self, element):
        """Return where something is on the screen, once the concepts have arrived."""
        time.sleep(0.5)
        script = "const box = arguments[0].getBoundingClientRect(); return [box.x, box.y]"
        return self.browser.execute_script(script, element)

    def drag(self, element, x, y):
        self.hands().click_and_hold(element).move_by_offset(x, y).release().perform()
        self.settle()

    @property
    def zoom(self):
        return self.browser.execute_script(
            "return document.querySelector('.diagram svg').getScreenCTM().a"
        )

    def shoot(self, name):
        """Keep a screenshot in the folder that FCA_SCREENSHOTS names, if it names one."""
        if folder := os.environ.get("FCA_SCREENSHOTS"):
            time.sleep(0.6)  # for the concepts to arrive
            self.browser.save_screenshot(os.path.join(folder, f"{name}.png"))


@contextmanager
def editing(browser, folder, *arguments):
    """Give the page of a new server, which is killed at the end."""
    with python("-m", "fca_dynamic", "edit", "--no-browser", *arguments, cwd=folder) as server:
        try:
            browser.get(server.stdout.readline())
            yield Page(browser), server
            log = browser.get_log("browser") if browser.name == "chrome" else []
            assert [entry for entry in log if entry["source"] != "network"] == []
        finally:
            server.kill()


def read(path):
    return path.read_text(encoding="utf-8") if path.exists() else ""


def written(basis):
    return {f"{', '.join(i.premise) or '∅'} → {', '.join(i.conclusions)}" for i in basis}


QUERIES = "rows", "find", "list", "export", "preview"


def scene_of(bench):
    return bench.answer({"action": "show"})["scene"]


def change(bench, action, **details):
    """Make a change as the page does, without waiting for the figures."""
    request = {"action": action, "id": secrets.token_hex(), **details}
    return bench.answer({"action": "change", "changes": [request]})["replies"][0]


def act(bench, action, **details):
    """Return the reply to a request, with all that the page shows afterwards."""
    if action in QUERIES:
        return bench.answer({"action": action, **details})
    scene_of(bench)
    return change(bench, action, **details) | {"scene": scene_of(bench)}


def edit_at_random(bench, random, step):
    context = bench.context
    cell = {"object": random.choice(context.objects), "property": random.choice(context.properties)}
    actions = ["set cell"] * 4 + ["undo", "redo"]
    actions += [f"{verb} {noun}" for verb in ("add", "rename", "remove") for noun in cell]
    names = {"name": f"n{step}", "names": [f"n{step}"]}
    change(bench, random.choice(actions), cross=random.random() < 0.5, **cell, **names)


def toggle(bench, name, column):
    cross = column not in bench.context.intension([name])
    return act(bench, "set cell", object=name, property=column, cross=cross)
