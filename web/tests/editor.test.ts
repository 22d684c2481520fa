// The editor, the gallery, running, and the page as a whole.
import assert from "node:assert/strict";
import { suite } from "./harness/suite";
import { eventually, shows } from "./harness/visit";

suite("the editor and the page", {
  async "an error is shown where it is, until it is mended"(visit) {
    await visit.open({ source: "1", view: "run" });
    await visit.write('let xs = "é😀" in\nlenght xs');
    await shows(visit.find(".cm-lintRange-error"), "lenght");
    await shows(visit.find(".problems"), /^Line 2`lenght` is not defined\nhelp: did you mean `length`/);
    await shows(visit.alert, /^The program has an error/);
    await shows(visit.find(".editor .tok-keyword"), "let\nin");

    await visit.write("length [7; 8]");
    await shows(visit.lines("Output"), "2");
    await shows(visit.find(".problems, .cm-lintRange-error"), "");
    await shows(visit.alert, "");
  },

  async "a type is shown under the pointer and at the cursor"(visit) {
    await visit.open({ source: "let twice f x = f (f x) in\ntwice not true" });
    await visit.page.mouse.move(...(await visit.placeOf("Program", "twice not")));
    await shows(visit.find(".type-tip"), "(Bool -> Bool) -> Bool -> Bool");
    await visit.page.mouse.click(...(await visit.placeOf("Program", "rue")));
    await shows(visit.find(".type"), "true: Bool");
  },

  async "a program reads its input, on any machine"(visit) {
    await visit.open({ source: "reverse input", view: "run" });
    await visit.labelled("Input").fill("abc");
    await shows(visit.lines("Output"), '"cba"');
    await visit.labelled("Print as text").check();
    await visit.labelled("On").selectOption("cam");
    await shows(visit.find(".output footer"), /^instructions\d+.*call by value$/);
    await shows(visit.lines("Output"), "cba");

    await visit.button("Machines").click();
    await visit.button("To the end").click();
    await shows(visit.find(".ending"), 'Result: "cba"');
  },

  async "every example opens, each paper has one, and Back returns to the program before"(visit) {
    await visit.open({ source: "6 * 7" });
    await visit.button("Examples").click();
    const gallery = visit.page.getByRole("dialog");
    for (const author of ["Johnsson", "Hinze", "Kluge", "Le Métayer", "Douence"]) await shows(gallery, RegExp(author));
    const titles = await gallery.locator("strong").allTextContents();
    assert.ok(titles.includes("Sharing"));
    await visit.press("Escape");
    await visit.chooseExample("Sharing");
    await shows(visit.lines("Program"), /square/);
    await visit.page.goBack();
    await shows(visit.lines("Program"), "6 * 7");

    for (const title of titles) {
      await visit.chooseExample(title);
      if (await visit.find(".compare").count()) await visit.press("1"); // every machine in turn would take long
      await visit.settled();
      assert.deepEqual(await visit.find("[role=alert]:visible, .problems .error").allTextContents(), [], title);
    }
  },

  async "the theme and the size are kept"(visit) {
    const look = () =>
      visit.page.evaluate(() => {
        const { backgroundColor, fontSize } = getComputedStyle(document.documentElement);
        return { red: Number(/\d+/.exec(backgroundColor)?.[0]), size: parseFloat(fontSize) };
      });
    await visit.open();
    const usual = await look();
    await visit.press("t", "p");
    const changed = await look();
    assert.ok(usual.red > 200 && changed.red < 50);
    assert.ok(changed.size > 1.25 * usual.size);
    await visit.open();
    assert.deepEqual(await look(), changed);
    await visit.press("?");
    await shows(visit.page.getByRole("dialog"), /Projector size/);
  },

  async "no view is too wide for a phone, or for a projector"(visit) {
    const seats = ["g", "krivine"].map((machine) => ({ choice: { machine }, step: 5 }));
    const overflowing = () =>
      visit.page.$$eval("html, .top, .place, .machine, .toolbar", (all) =>
        all
          .filter((each) => each.scrollWidth > each.clientWidth + 1)
          .map((each) => each.getAttribute("class") || each.tagName),
      );
    await visit.open({ source: "let square x = x * x in square 3", seats });
    for (const view of ["1", "2", "3", "4", "5"]) {
      await visit.press(view);
      await visit.settled();
      await visit.page.setViewportSize({ width: 375, height: 700 });
      await eventually(async () => assert.deepEqual(await overflowing(), [], `view ${view} on a phone`));
      await visit.page.setViewportSize({ width: 1280, height: 720 });
      await visit.press("p");
      await eventually(async () => assert.deepEqual(await overflowing(), [], `view ${view} on a projector`));
      await visit.press("p");
    }
  },
});
