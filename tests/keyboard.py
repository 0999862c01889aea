"""Working a page with keys alone. Focus is never set by script, so a control that Tab cannot reach fails the test."""

from playwright.sync_api import expect

_MOST_PRESSES = 250
# Which way the control lies. Tab stops once in a group of radio buttons.
_WAY = """control => {
  const at = document.activeElement;
  if (at === control || (control.type === "radio" && at.name === control.name)) return "";
  return at.compareDocumentPosition(control) & Node.DOCUMENT_POSITION_FOLLOWING ? "Tab" : "Shift+Tab";
}"""
_MARKED = """() => [document.activeElement, document.activeElement.closest("label")].filter(Boolean).some((each) => {
  const style = getComputedStyle(each);
  return style.opacity !== "0" && (style.outlineStyle !== "none" || style.boxShadow !== "none");
})"""


def _press_until_there(page, next_key, what):
    for _ in range(_MOST_PRESSES):
        if not (key := next_key()):
            return
        page.keyboard.press(key)
    raise AssertionError(f"The keyboard does not reach {what} on {page.url}")


def reach(control):
    expect(control).to_be_visible()
    element = control.element_handle()
    _press_until_there(control.page, lambda: element.evaluate(_WAY), control)
    assert control.page.evaluate(_MARKED), f"Nothing shows that {control} has the focus"


def press(control, key="Enter"):
    reach(control)
    control.page.keyboard.press(key)


def fill(control, text):
    reach(control)
    keyboard = control.page.keyboard
    if control.get_attribute("type") == "date":
        year, month, day = text.split("-")
        keyboard.type(month + day + year)
    else:
        keyboard.press("ControlOrMeta+A")
        keyboard.insert_text(text)
    expect(control).to_have_value(text)


def tick(control):
    reach(control)
    is_there = "each => each === document.activeElement"
    _press_until_there(control.page, lambda: "" if control.evaluate(is_there) else "ArrowDown", control)
    if not control.is_checked():
        control.page.keyboard.press("Space")
    expect(control).to_be_checked()


def choose(control, label):
    reach(control)
    wanted = control.locator("option").all_inner_texts().index(label)

    def next_key():
        chosen = control.evaluate("list => list.selectedIndex")
        return "" if chosen == wanted else "ArrowDown" if chosen < wanted else "ArrowUp"

    _press_until_there(control.page, next_key, label)
