// Programs that misbehave, and links.
import assert from "node:assert/strict";
import { Server } from "./harness/session";
import { suite } from "./harness/suite";
import { eventually, shows, type Visit } from "./harness/visit";

const endlessLoop = "let rec spin n = spin (n + 1) in spin 0 + 1";
const markup = "</pre></title><script>alert(1)</script><img src=x onerror=alert(2)>";

/** Made by the first release that had links. It must open as it does here for ever: add links, and never change one. */
const firstLink =
  "#v1.eJxtT7tuwzAM_BXhpj40JE0nAf2FZuhYdBBs2hYgU65IJQ4C_3shO2mXbnfEvXiFpJIbgkMkNfJdfCYzmzczmyczm8D328OLeTaHR1jIhdXP1THGSjV7pf4CB1hEOlGE21mcAp3hMPpmCEwCC2qDpvwxpDPDaS5kkQsfeXMGnopucIo-MFzno5CFZh8i3OcVojQJ3H75siis9VrlLXWBg4bEcgu_OYW8yupshhTql9f7Hjj0WOwaCbc_LPZ_UePHP9lrLdbUkw6Uf1vGJPqeWqrLdruq9T3JsdvGrWyDI3kpuZLAork062QsPw6hfkY";

async function nextRequestWorks(visit: Visit): Promise<void> {
  await visit.write("6 * 7");
  await shows(visit.lines("Output"), "42");
  await shows(visit.alert, "");
}

async function staysText(visit: Visit, selector: string): Promise<void> {
  await shows(visit.find(selector), /<script>/);
  assert.equal(await visit.find("script:not([src='app.js']), img[src=x]").count(), 0);
}

suite(
  "programs that misbehave, and links",
  {
    async "an endless loop runs out of time"(visit) {
      const server = await Server.start("lazuli", ["--seconds", "2"]);
      try {
        visit.url = server.url;
        await visit.open({ source: endlessLoop, view: "run", runOn: "interpreter" });
        await shows(visit.alert, "out of time: stopped after 2 seconds");
        await nextRequestWorks(visit);
      } finally {
        await server.stop();
      }
      await visit.button("Run").last().click();
      await shows(visit.alert, /^The server does not answer/);
    },

    async "an endless loop can be stopped, or edited away"(visit) {
      await visit.open({ source: "1", view: "run" });
      await visit.write(endlessLoop);
      await visit.button("Stop").click();
      await shows(visit.alert, "Stopped.");
      await visit.button("Run").last().click();
      await nextRequestWorks(visit);
    },

    async "a memory hog and endless printing each get a message"(visit) {
      await visit.open({ source: "let all = from 1 in length all + hd all", view: "run" });
      await shows(visit.alert, /^Failed: heap exhausted.* 16M$/);
      await nextRequestWorks(visit);
      await visit.write("from 1");
      await shows(visit.alert, "Failed: printed more than 64K");
      await shows(visit.lines("Output"), /^\[1; 2; 3; /);
      await nextRequestWorks(visit);
    },

    async "markup in a program stays text, in the page and in what it saves"(visit, session) {
      const saved = await session.visit();
      const openSaved = async (button: string, contentType: string) => {
        const body = await visit.saved(button);
        await saved.page.route("**/saved", (route) => route.fulfill({ contentType, body }));
        await saved.page.goto(`${saved.url}saved`);
      };
      await visit.open({ source: `let f s = if s = "" then s else fail s in f "${markup}"`, level: 0 });
      await staysText(visit, ".editor");
      await visit.press("End");
      await staysText(visit, ".now .rule");
      await staysText(visit, ".now .listing");
      await openSaved("Trace", "text/html");
      await staysText(saved, "ol");
      await visit.press("1");
      await staysText(visit, ".output .notice");
      await visit.press("4");
      await visit.button("core").click();
      await staysText(visit, ".stages .listing");
      await visit.press("5");
      await staysText(visit, ".chart");

      await visit.write(`infix "<script>"; let a <script> b = b in 1 <script> "${markup}"`);
      await visit.press("3", "ArrowRight", "ArrowRight", "ArrowRight");
      for (const part of [".code", ".stacks", ".graph"]) await staysText(visit, part);
      await openSaved("Save the graph as SVG", "image/svg+xml");
      await staysText(saved, "svg");
      await visit.press("End");
      await staysText(visit, ".ending");
      await openSaved("Trace", "text/html");
      await staysText(saved, "table");
      assert.deepEqual(saved.faults, []);
    },

    async "a link holds the whole state"(visit, session) {
      await visit.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
      await visit.open({ source: "(1 + 2) * (3 + 4 * 5) -- λ😀" });
      await visit.page.mouse.click(...(await visit.placeOf("The program at this step", "+ 4")));
      await visit.press("ArrowRight", "3", "Shift+ArrowRight", "h");
      await visit.settled();
      const instruction = await visit.find(".instruction:visible").textContent();
      await visit.button("Link").click();
      await shows(visit.find(".toast"), /^Copied/);
      const link = await visit.page.evaluate(() => navigator.clipboard.readText());
      await eventually(() => assert.equal(visit.page.url(), link));

      const other = await session.visit();
      await other.page.goto(link);
      await shows(other.find(".instruction:visible"), instruction ?? "");
      assert.ok(await other.labelled("Editor").isHidden());
      await other.press("2", "h");
      await shows(other.find(".now .focus"), "3 + 20");
      await shows(other.lines("Program"), /λ😀$/);
    },

    async "the first link still opens"(visit) {
      await visit.page.goto(visit.url + firstLink);
      await shows(visit.lines("Program"), "let square x = x * x in square (2 + 3)");
      await shows(visit.find(".title"), "the G-machine\nthe Categorical Abstract Machine");
      await shows(visit.find(".figures div:first-child dd"), "13\n4");
      await shows(visit.find(".instruction code").first(), "PUSHGLOB mul");
      await visit.press("2");
      await shows(visit.find(".now .redex"), "2 + 3");
      await shows(visit.lines("The program at this step"), "let x = 2 + 3 in x * x");
    },

    async "a link that is cut short, or from a later release, says so"(visit) {
      await visit.page.goto(visit.url + firstLink.slice(0, -10));
      await shows(visit.alert, /^This link is damaged/);
      await shows(visit.lines("Program"), /square/);
      await visit.page.goto(visit.url + firstLink.replace("v1", "v999"));
      await shows(visit.alert, /^This link was made by a later Lazuli/);
    },
  },
  ["--seconds", "60", "--max-heap", "16M"],
);
