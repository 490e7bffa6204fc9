// Runs after the report of WATERS, uses it as a reader would, and writes what failed into the page.
{
  const failures = [];
  const check = (what, holds) => holds || failures.push(what);
  addEventListener("error", (event) => failures.push(event.message));
  const one = (selector) => document.querySelector(selector);
  const count = (selector) => document.querySelectorAll(selector).length;
  const axis = () => [...document.querySelectorAll(".schedule text.minor")].map((t) => t.textContent).join();

  try {
    check("a name became an element", count("img") === 0 && count("script") === 2);
    check("the heading lost its text", one("h1").textContent.endsWith("<img src=x>&amp;{}<!--"));
    check("the page scrolls sideways", document.documentElement.scrollWidth <= innerWidth);

    const menu = one(".schedule select");
    check("a case is missing", menu.options.length === 10);
    for (const option of menu.options) {
      option.selected = true;
      menu.dispatchEvent(new Event("change"));
      check(`nothing is drawn for ${option.text}`, count(".slice") > 0);
      check("a coordinate is not a number", !/NaN|undefined/.test(one(".schedule svg").innerHTML));
    }
    check("not every core and the GPU has a lane", count(".lane") === 7);

    const whole = axis();
    one('[data-zoom="0.5"]').click();
    const closer = axis();
    check("zooming does nothing", closer !== whole);
    one(".schedule svg").dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
    check("panning does nothing", axis() !== closer);
    one('[data-zoom="Infinity"]').click();
    check("Fit does not restore the view", axis() === whole);

    one("#find").value = "ekf";
    one("#find").dispatchEvent(new Event("input"));
    check("the search keeps the wrong tasks", count("#bounds tbody tr:not([hidden])") === 1);
    check("the search keeps the wrong chains", count("#chains tbody tr:not([hidden])") === 3);

    const paper = getComputedStyle(document.body).backgroundColor;
    one("#theme").click();
    check("the theme stays", getComputedStyle(document.body).backgroundColor !== paper);
  } catch (error) {
    failures.push(error.message);
  }
  const output = document.body.appendChild(document.createElement("output"));
  output.textContent = failures.join("; ") || "all checks passed";
}
