"""The workbench's page, as a user's hands find it."""

import os
import time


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
        self.all(f'[aria-label="{label}"]')[0].send_keys(text)
        self.settle()

    def toggle(self, row, column):
        self.click(f'[data-row="{row}"][data-column="{column}"]')

    def keys(self, *keys):
        self.browser.switch_to.active_element.send_keys(*keys)
        self.settle()

    @property
    def message(self):
        return self.texts(".fca-bench .message")[0]

    @property
    def implications(self):
        return set(self.texts("button.rule .sides"))

    def shoot(self, name):
        """Keep a screenshot in the folder that FCA_SCREENSHOTS names, if it names one."""
        if folder := os.environ.get("FCA_SCREENSHOTS"):
            time.sleep(0.6)  # for the concepts to arrive
            self.browser.save_screenshot(os.path.join(folder, f"{name}.png"))


def written(basis):
    return {f"{', '.join(i.premise) or '∅'} → {', '.join(i.conclusions)}" for i in basis}
