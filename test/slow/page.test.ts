// The report page, in Chromium.

import { existsSync, readFileSync, statSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import axe from "axe-core";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { approximate, compact, whole } from "../../src/common/format.ts";
import { SALJE_ERRATUM } from "../../src/model/constants.ts";
import { browser, executablePath } from "../support/browser.ts";
import { AWKWARD, projectFiles } from "../support/invented.ts";
import { all, drawn, opened, pageData, unfold, withPage } from "../support/page.ts";
import { hasMirror, once, parseCsv, ROOT, sandbox, sharedProject } from "../support/sandbox.ts";

if (executablePath) test.after(async () => (await browser()).close());

const report = (analysis, make) =>
  once(() => {
    const box = make();
    box.run("run", analysis);
    const file = box.path(`reports/${analysis}/index.html`);
    return {
      file,
      url: pathToFileURL(file).href,
      rows: (table, ...flags) => box.rows("show", table, "--analysis", analysis, ...flags),
      box,
    };
  });
const LONG = ["The Exceedingly Long and Winding Democratic Federation of Upper and Lower Somewhere", "W".repeat(60)];
const MANY = [...AWKWARD, "</script><b>", ...LONG, ...Array.from({ length: 26 }, (_, index) => `Place ${index}`)];
const REPORTS = {
  example: { of: report("example", sandbox) },
  "38 awkward names": {
    of: report("main", () => sandbox(projectFiles(MANY, "top: 40, world: true, recorded: { x: 0.5 }"))),
  },
  paper: { of: report("paper", sharedProject), real: true, megabytes: 3 },
  world: { of: report("world", sharedProject), real: true, megabytes: 5 },
  "global-2020": { of: report("global-2020", sharedProject), real: true, megabytes: 4.6 },
};

const TEXT_FAULTS = `${all("figure svg")}.filter((svg) => svg.checkVisibility()).flatMap((svg) => {
  const frame = svg.getBoundingClientRect();
  const lines = [...svg.querySelectorAll("text:not(:has(tspan)), tspan")].filter((text) => text.textContent && text.closest("text").getAttribute("opacity") !== "0");
  // A line's box is taller than its letters.
  const boxes = lines.map((text) => {
    const { left, right, top, bottom, width, height } = text.getBoundingClientRect();
    const [across, down] = /rotate/.test(text.closest("text").getAttribute("transform")) ? [0.2 * width, 0] : [0, 0.2 * height];
    return { name: text.textContent, left: left + across, right: right - across, top: top + down, bottom: bottom - down };
  });
  return boxes.flatMap((a, index) => [
    ...(a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom ? [a.name + " is clipped"] : []),
    ...boxes.slice(0, index).filter((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom).map((b) => a.name + " overlaps " + b.name),
  ]).map((fault) => svg.closest("figure").id + ": " + fault);
})`;

for (const [name, { of, real, megabytes }] of Object.entries(REPORTS)) {
  const testOfPage = (title, body) =>
    (executablePath && (hasMirror || !real) ? test : test.skip)(`${name}: ${title}`, body);
  // These checks take turns on one page, and those that open every fold come last.
  const shared = once(() => opened(of().url));
  const check = (title, use) => testOfPage(title, async () => (await shared()).use((page) => use(page, of())));

  check(
    "as first opened it is short, and its first screen has the total of the leading places",
    async (page, { rows }) => {
      await drawn(page);
      assert.ok((await page.evaluate("document.documentElement.scrollHeight")) <= 8000);
      const leading = rows("summary").slice(0, name === "paper" ? 10 : undefined);
      const total = leading.reduce((sum, { infections }) => sum + infections, 0);
      const answer = page.locator("#result > p").first();
      assert.match(await answer.innerText(), `an estimated ${approximate(total)} `);
      assert.ok((await answer.boundingBox()).y < 300);
    },
  );

  check("looking up a place gives its row of the summary table, and draws it", async (page, { rows }) => {
    const summary = rows("summary");
    for (const row of summary.filter((_, rank) => rank % 40 === 1 || /script/.test(summary[rank].place))) {
      await page.fill("#place-search", row.place);
      assert.match(
        await page.innerText("#place-answer"),
        `${row.place} had recorded ${whole(row.deaths)} death${row.deaths === 1 ? "" : "s"}. The estimate is ${whole(row.infections)} infections (${whole(row.infections_lower)} `,
      );
      await drawn(page);
      assert.match(await page.locator("#place-figures svg").first().getAttribute("aria-label"), row.place);
    }
    assert.is(await page.locator("main b:not(figcaption > b)").count(), 0);
  });

  check("the explorer agrees with the summary table", async (page, { rows }) => {
    const summary = rows("summary");
    await page.click("#explorer summary");
    for (const row of summary.filter((_, rank) => rank < 10 || rank % 9 === 0 || summary.length < 50)) {
      await page.selectOption("#explore-place", { value: row.place });
      assert.equal(await page.locator("#answer-infections, #answer-infections-interval").allTextContents(), [
        whole(row.infections),
        `${whole(row.infections_lower)} ${row.infections_upper === null ? "or more" : `to ${whole(row.infections_upper)}`}`,
      ]);
    }
  });

  check(
    "links resolve, every number in the prose is a link, and each figure's rows are all there",
    async (page, { url, file }) => {
      const [ids, hrefs] = await page.evaluate(
        `[${all("[id]")}.map(({ id }) => id), ${all("a[href]")}.map((link) => link.getAttribute("href"))]`,
      );
      const { tables, derivations } = await pageData(page);
      assert.is(new Set(ids).size, ids.length);
      for (const href of hrefs.filter((href) => !href.startsWith("https:"))) {
        assert.ok(
          href.startsWith("#")
            ? ids.includes(decodeURIComponent(href.slice(1))) || derivations[href.slice(1).split(".")[0]]
            : existsSync(fileURLToPath(new URL(href, url))),
          href,
        );
      }
      const unlinked = await page.evaluate(
        `${all(".prose")}.flatMap((p) => [...p.childNodes].filter((node) => node.nodeType === 3).map((node) => node.data))`,
      );
      assert.not.match(
        MANY.reduceRight((text, place) => text.replaceAll(place, ""), unlinked.join(" ")).replace(SALJE_ERRATUM, ""),
        /\d/,
      );
      assert.is(await page.locator("figure[data-figure]:not(:has(a.data))").count(), 0);

      const ofFigures = await page.evaluate(`${all("figure a.data")}.map(({ hash }) => hash.slice(1))`);
      for (const { header, rows, citations } of Object.values(tables)) {
        for (const [id, { where, rows: cited }] of Object.entries(citations)) {
          const held = rows.filter((row) =>
            Object.entries(where).every(([column, values]) => values.includes(row[header.indexOf(column)])),
          );
          // Of a very long table the page contains 2,500 rows, and says so.
          assert.ok(
            cited > 0 && (held.length === cited || (rows.length >= 2500 && !ofFigures.includes(id))),
            JSON.stringify(where),
          );
        }
      }
      if (megabytes) assert.ok(statSync(file).size < megabytes * 1e6);
    },
  );

  for (const [width, colorScheme] of [
    [1400, "light"],
    [375, "dark"],
    [1400, "dark"],
    [375, "light"],
  ]) {
    check(
      `at ${width} px, ${colorScheme}: two clicks lead from the headline to the source lines, and axe finds nothing`,
      async (page, { rows }) => {
        await page.setViewportSize({ width, height: 800 });
        await page.emulateMedia({ colorScheme });
        const [{ place, infections, deaths }] = rows("summary");
        const { path, sha256 } = rows("sources").find(({ role }) => role === "deaths");
        await page.click('#result a[href="#how-total"]');
        await page.locator("#derivation").getByRole("link", { name: place, exact: true }).click();
        await page.waitForSelector("#derivation >> text=← Back");
        const text = await page.innerText("#derivation");
        assert.match(text, `Infections: ${whole(infections)} (`);
        assert.match(text, `${path} (SHA-256 ${sha256.slice(0, 12)}…)`);
        assert.match(text.replaceAll(",", ""), new RegExp(`line \\d+: .*\\s${deaths}\\n`));

        await drawn(page);
        await page.evaluate(axe.source);
        const { violations, passes } = await page.evaluate(
          'axe.run({ exclude: [["figure svg > g"]] }, { preload: false, resultTypes: ["violations"] })',
        );
        assert.ok(passes.length > 20);
        assert.equal(
          violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          [],
        );
        await page.keyboard.press("Escape");
      },
    );
  }

  for (const width of [375, 1400]) {
    check(
      `at ${width} px every figure fits, with text of 11 px or more that is neither covered nor clipped`,
      async (page) => {
        await page.setViewportSize({ width, height: 700 });
        await unfold(page);
        await page.waitForSelector(".audit:last-of-type .tools");
        assert.is(await page.evaluate("document.documentElement.scrollWidth"), width);
        assert.equal(
          await page.evaluate(
            `${all("figure .scroll")}.filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.ariaLabel)`,
          ),
          [],
        );
        const sizes = await page.evaluate(
          `${all("figure .live text:not(:empty)")}.map((text) => parseFloat(getComputedStyle(text).fontSize) * text.ownerSVGElement.getScreenCTM().a)`,
        );
        assert.ok(sizes.length > 100 && sizes.every((size) => size >= 11));
        assert.equal(await page.evaluate(TEXT_FAULTS), []);
      },
    );
  }

  testOfPage("without a script, and in print, the text, figures and the paper's tables are there", async () => {
    await (await shared()).close();
    const { url, rows } = of();
    await withPage(url, { javaScriptEnabled: false }, async (page) => {
      assert.is(await page.locator("#result figure svg:visible").count(), 1);
      assert.match(await page.innerText("#result"), /an estimated[\s\S]*The estimate for/);
      await page.click("a.fact");
      assert.match(
        await page.innerText(".audit[open]"),
        /The link that you followed cites[\s\S]*Made by[\s\S]*[0-9a-f]{64}/,
      );
      for (const folded of await page.locator("section:not(#audit) > details > summary").all()) await folded.click();
      for (const media of ["screen", "print"]) {
        await page.emulateMedia({ media });
        assert.match(
          await page.innerText("main"),
          name === "global-2020"
            ? /an estimated[\s\S]*Unrecorded deaths[\s\S]*Sources/
            : /an estimated[\s\S]*Table S?\d+\. The infection fatality[\s\S]*Table S?\d+\. Scaled IFRs, central[\s\S]*Table S?\d+\. Scaled IFRs at[\s\S]*Sources/,
        );
        const leftOut = name === "global-2020" ? /-s\d$/ : /^$/;
        assert.is(
          await page.locator("figure svg:visible").count(),
          rows("figures").filter(({ id }) => id.startsWith("figure-") && !leftOut.test(id)).length,
        );
      }
      assert.equal(await page.evaluate(TEXT_FAULTS), []);
      assert.not.ok(await page.isVisible("nav"));
    });
  });
}

const browserTest = executablePath ? test : test.skip;

browserTest(
  "the explorer follows each choice, agrees with the pipeline, and keeps its state in the address",
  async () => {
    const { url, rows, box } = REPORTS.example.of();
    const [day] = rows("estimates", "--where", "place=Galdor", "--where", "date=2020-05-01");
    const [bias] = box.rows(
      "bias",
      "--analysis",
      "example",
      "--place",
      "Galdor",
      "--date",
      "2020-05-01",
      "--prevalence",
      "8%",
    );
    await withPage(`${url}#explorer`, {}, async (page) => {
      await page.selectOption("#explore-place", "Galdor");
      await page.fill("#explore-date", "2020-05-01");
      await page.fill("#explore-recorded", "50");
      await page.fill("#explore-survey", "8");
      await page.reload();
      assert.match(page.url(), "place=Galdor&date=2020-05-01");
      assert.equal(await page.locator("#answer-infections, #answer-bias").allTextContents(), [
        whole(2 * day.infections),
        bias.bias.toPrecision(3),
      ]);
      const ages = await page.innerText("#explorer-ages");
      await page.selectOption("#explore-method", "published");
      assert.is.not(await page.innerText("#explorer-ages"), ages);
      await page.fill("#explore-recorded", "0");
      assert.match(await page.innerText("#explorer-answer"), "above zero");
    });
    await withPage(`${url}?place=<img>&date=soon&ifr=constructor`, {}, async (page) =>
      assert.is(await page.textContent("#answer-infections"), whole(rows("summary")[0].infections)),
    );
  },
);

(hasMirror ? browserTest : test.skip)("the explorer agrees with the pipeline under another IFR set and method", () => {
  const { url, rows } = REPORTS.world.of();
  const [row] = rows(
    "variants",
    ...["place=Kenya", "ifr_set=brazeau", "mapping=grid", "split=pattern"].flatMap((where) => ["--where", where]),
  );
  return withPage(`${url}?place=Kenya&ifr=brazeau&method=published`, {}, async (page) =>
    assert.is(await page.innerText("#answer-infections"), whole(row.infections)),
  );
});

browserTest("the contents open a section, and mark the one that is being read", () =>
  withPage(REPORTS.example.of().url, { viewport: { width: 1400, height: 700 } }, async (page) => {
    for (const id of ["explorer", "audit"]) {
      await page.click(`.contents a[href="#${id}"]`);
      await page.waitForSelector(`#${id} > details[open]`);
      await page.waitForSelector(`.contents a[href="#${id}"][aria-current]`);
    }
  }),
);

browserTest("a chart shows values on hover, finds a place, and changes its scale", () => {
  const { url, rows } = REPORTS.example.of();
  const galdor = rows("summary").find(({ place }) => place === "Galdor");
  return withPage(url, {}, async (page) => {
    const texts = async () => {
      await drawn(page);
      return page.locator("#figure-2 .live text").allTextContents();
    };
    assert.ok((await texts()).includes("Lunaria"));
    await page.fill("#figure-2 input", "gal");
    assert.equal([(await texts()).includes("Lunaria"), (await texts()).includes("Galdor")], [false, true]);
    await page
      .locator("#figure-2 .live .mark-rect.role-mark path")
      .first()
      .hover({ position: { x: 2, y: 2 } });
    assert.match(await page.innerText(".tip"), "Galdor");
    assert.match(await page.innerText(".tip"), compact(galdor.infections));
    assert.ok((await texts()).includes("0"));
    await page.selectOption("#figure-2 select", "log");
    assert.not.ok((await texts()).includes("0"));
  });
});

browserTest(
  "a derivation has its own link, ends in its own number, and has only steps that explain prints",
  async () => {
    const { url, box, rows } = REPORTS.example.of();
    const printed = box.run("explain", "Galdor", "--analysis", "example").stdout.replace(/\s+/g, " ");
    const galdor = rows("summary").find(({ place }) => place === "Galdor");
    for (const column of ["infections_upper", "prevalence", "deaths"]) {
      await withPage(`${url}#how-place-galdor.${column}`, {}, async (page) => {
        const shown = await page.locator("#derivation :is(tr, .source)").allInnerTexts();
        assert.ok(shown.length > 1);
        for (const line of shown)
          assert.match(
            printed,
            line
              .replace(/(?<=\d),(?=\d{3})/g, "")
              .replace(/\s+/g, " ")
              .trim(),
          );
        const end = await page.locator("#derivation .equation").last().innerText();
        assert.is(Number(end.split(" = ").at(-1).replaceAll(",", "")), Number(galdor[column].toPrecision(8)));
        assert.is(
          (await page.innerText("#derivation")).includes("Upper bound: the same"),
          column === "infections_upper",
        );
      });
    }
  },
);

const realBrowserTest = hasMirror ? browserTest : test.skip;

realBrowserTest("a number in the article's draft opens its derivation, down to the source line", () => {
  const { url } = REPORTS.paper.of();
  return withPage(url.replace("index.html", "article.html"), { colorScheme: "dark" }, async (page) => {
    assert.is(await page.evaluate("getComputedStyle(document.body).backgroundColor"), "rgb(20, 24, 31)");
    await page.locator(".abstract").getByRole("link", { name: "11", exact: true }).click();
    assert.match(
      await page.innerText(".row:target"),
      /Italy\s+3,650,642\.\d ÷ 222,104[\s\S]*mean ratio \(upper\) = \(.*\) ÷ 10 = 11\.\d+\s*$/,
    );
    assert.match(
      await page.locator(".row:target a", { hasText: "Italy" }).getAttribute("href"),
      "index.html#how-place-italy.",
    );
    await page.click(".row:target .close");
    await page.getByRole("link", { name: "3.09 million" }).click();
    assert.match(await page.innerText(".row:target"), /line \d+: US\s+84,119/);
  });
});

realBrowserTest("every search knows the reader's aliases, and the address keeps the place that was looked up", () =>
  withPage(`${REPORTS["global-2020"].of().url}?utm_source=mail`, {}, async (page) => {
    assert.is(await page.evaluate("scrollY"), 0);
    for (const [typed, answer] of Object.entries({
      UK: "United Kingdom had",
      USA: "US had",
      "cote divoire": "Côte d'Ivoire had",
      "guinea bissau": "Guinea-Bissau had",
      Niger: "Niger had",
      Kosovo: "was left out: no life table",
      Bhutan: "only the confirmed cases",
      Kenya: "African region",
    })) {
      await page.fill("#place-search", typed);
      assert.match(await page.innerText("#place-answer"), answer);
    }
    await page.reload();
    assert.match(await page.innerText("#place-answer"), "Kenya had");

    await unfold(page);
    await page.fill("#figure-2 input", "uk, usa");
    await drawn(page);
    const names = await page.locator("#figure-2 .live text").allTextContents();
    assert.equal(
      ["United Kingdom", "US", "Italy"].map((one) => names.includes(one)),
      [true, true, false],
    );
    for (const [typed, place] of [
      ["UK", "United Kingdom"],
      ["sao tome", "São Tomé"],
    ]) {
      await page.fill("#table-summary input", typed);
      const [found, ...others] = await page.locator("#table-summary .viewer tbody td:first-child").allTextContents();
      assert.equal(
        [found.normalize("NFD").replace(/\p{M}/gu, "").slice(0, 8), others],
        [place.normalize("NFD").replace(/\p{M}/gu, "").slice(0, 8), []],
      );
    }
  }),
);

realBrowserTest(
  "a dot on the map has its country's tooltip, a click looks it up, and a curve's tooltip has the interval",
  () =>
    withPage(REPORTS["global-2020"].of().url, {}, async (page) => {
      await drawn(page);
      const dot = page.locator("#figure-map .live .mark-symbol.role-mark path").first();
      await dot.hover({ force: true });
      const [, place] = /^(.+): [\d.]+%$/.exec(await page.innerText(".tip"));
      await dot.click({ force: true });
      assert.match(await page.innerText("#place-answer"), `${place} had recorded`);
      await drawn(page);
      await page.locator("#place-figures .mark-symbol.role-mark path[fill=transparent]").nth(60).hover({ force: true });
      assert.match(await page.innerText(".tip"), /^Estimate\n\d+ \w+ 2020\nInfections: [\d,]+ \([\d,]+ to [\d,]+\)$/);
    }),
);

realBrowserTest("the explorer keeps an edited share, has a mapping and a split, and resets", () => {
  const { url, rows } = REPORTS["global-2020"].of();
  const india = rows("summary").find(({ place }) => place === "India");
  return withPage(`${url}?place=India`, {}, async (page) => {
    const answer = () => page.locator("#answer-infections, #answer-infections-interval").allTextContents();
    const own = await answer();
    assert.is(own[0], whole(india.infections));
    assert.match(await page.innerText("#explorer-ages"), "with unrecorded ones");
    const share = await page.inputValue("#explore-recorded");
    await page.fill("#explore-recorded", "50");
    await page.fill("#explore-recorded", share);
    const edited = await answer();
    await page.reload();
    assert.equal([await answer(), edited[1] === own[1]], [edited, false]);

    await page.getByRole("button", { name: "Reset" }).click();
    assert.not.match(page.url(), "?");
    await page.selectOption("#explore-place", "India");
    assert.equal(await answer(), own);
    for (const [name, value] of Object.entries({ method: "refined", ifr: "salje", mapping: "grid", split: "rates" }))
      await page.selectOption(`#explore-${name}`, value);
    const where = ["place=India", "ifr_set=verity", "mapping=grid", "split=rates"].flatMap((one) => ["--where", one]);
    await page.selectOption("#explore-ifr", "verity");
    assert.is((await answer())[0], whole(rows("variants", ...where)[0].infections));
  });
});

browserTest("the explorer names the report's own figure only beside its day", () => {
  const box = sandbox(projectFiles(["Peru"]));
  box.write(
    "stages/06-estimate/per-death.ts",
    readFileSync(`${ROOT}/stages/06-estimate/per-death.ts`, "utf8").replace("op.sum(", "2 * op.sum("),
  );
  box.write("stages/07-uncertainty/per-death.ts", readFileSync(`${ROOT}/stages/07-uncertainty/per-death.ts`, "utf8"));
  box.run("run");
  return withPage(`${pathToFileURL(box.path("reports/main/index.html"))}#explorer`, {}, async (page) => {
    assert.match(await page.innerText("#explorer-answer"), "The report has");
    await page.fill("#explore-date", "2020-04-20");
    assert.not.match(await page.innerText("#explorer-answer"), "The report has");
    await page.click('#result a[href="#how-place-peru"]');
    assert.match(await page.innerText("#derivation"), "A stage of the project's own has changed it");
  });
});

browserTest(
  "by keyboard alone: follow a number to its derivation and its rows, then filter, sort and download them",
  () => {
    const { url, rows } = REPORTS.example.of();
    return withPage(url, {}, async (page) => {
      const tabTo = async (selector) => {
        for (
          let presses = 0;
          !(await page.evaluate(`document.activeElement.matches(${JSON.stringify(selector)})`));
          presses++
        ) {
          assert.ok(presses < 100, `${selector} cannot be reached`);
          await page.keyboard.press("Tab");
        }
      };
      const places = () => page.locator("#table-summary .viewer tbody td:nth-child(1)").allTextContents();
      await tabTo('a[href="#how-total"]');
      await page.keyboard.press("Enter");
      await page.waitForSelector("#derivation:focus");
      await page.keyboard.press("Escape");
      await page.waitForSelector("a.fact:focus");
      await page.keyboard.press("Enter");
      await page.waitForSelector("#derivation:focus");
      await tabTo('#derivation a[href^="#rows-"]');
      await page.keyboard.press("Enter");
      await page.waitForSelector("#table-groups .tools");
      await page.press("#table-summary summary", "Enter");
      await page.waitForSelector("#table-summary .tools");
      const cited = rows("summary").map(({ place }) => place);
      assert.equal(await places(), cited);

      await tabTo("#table-summary input");
      await page.keyboard.type("ria");
      await tabTo("#table-summary .tools button:last-child");
      const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
      assert.equal(
        parseCsv(readFileSync(await download.path(), "utf8")),
        rows("summary").filter(({ place }) => place.includes("ria")),
      );
      await tabTo("#table-summary th:nth-child(1) button");
      await page.keyboard.press("Enter");
      await page.keyboard.press("Enter");
      assert.equal(
        await places(),
        cited
          .filter((place) => place.includes("ria"))
          .sort()
          .reverse(),
      );

      await page.click('.graph a[href="#table-flags"]');
      await page.waitForSelector("#table-flags[open] .tools");
      await page.press("#explorer summary", "Enter");
      await page.focus("#explore-place");
      await page.keyboard.type("Lun");
      assert.match(await page.innerText("#explorer-answer"), "Lunaria");
    });
  },
);

(executablePath ? test : test.skip)("the explorer names the source line of each input", async () => {
  await withPage(`${REPORTS["38 awkward names"].of().url}?place=x#explorer`, {}, async (page) => {
    const text = await page.innerText("#explorer-sources");
    assert.match(
      text,
      /Deaths on 13 May 2020: deaths.csv, line 16 \(SHA-256 \w+…\)\nCases .* line 16 .*\nPopulation by age of x: people.csv, from line 47/,
    );
    assert.match(text, /Life expectancy of x: life.csv, from line 112 .*\nIFRs of Verity et al.: built in/);
  });
});

test.run();
