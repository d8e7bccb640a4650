/** The tabs of a card. Each names its panel in aria-controls. */
export class Tabs {
  /** @param {HTMLElement} list @param {() => void} onChange */
  constructor(list, onChange) {
    this.tabs = [...list.querySelectorAll("button")];
    this.onChange = onChange;
    this.tabs.forEach((tab) => (tab.onclick = () => this.open(this.#nameOf(tab))));
    list.onkeydown = (event) => {
      const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
      const shown = this.tabs.filter((tab) => !tab.hidden);
      const next = step && shown.at((shown.findIndex((tab) => tab === event.target) + step) % shown.length);
      if (!next) return;
      next.focus();
      next.click();
    };
  }

  get current() {
    return this.#nameOf(this.tabs.find((tab) => tab.ariaSelected === "true") ?? this.tabs[0]);
  }

  /** @param {string} name The id of a panel. */
  open(name) {
    for (const tab of this.tabs) {
      const isOpen = this.#nameOf(tab) === name;
      tab.ariaSelected = String(isOpen);
      tab.tabIndex = isOpen ? 0 : -1;
      document.getElementById(this.#nameOf(tab))?.toggleAttribute("hidden", !isOpen);
    }
    this.onChange();
  }

  /** @param {HTMLElement} tab */
  #nameOf(tab) {
    return tab.getAttribute("aria-controls") ?? "";
  }
}
